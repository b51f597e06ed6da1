<?xml version="1.0" encoding="UTF-8"?>
<SyncML xmlns="SYNCML:SYNCML1.2">
  <SyncHdr>
    <VerDTD>1.2</VerDTD>
    <Source><LocURI>urn:example:handset</LocURI></Source>
    <Meta><NextNonce xmlns="syncml:metinf"><![CDATA[AAECAw==]]></NextNonce></Meta>
  </SyncHdr>
  <SyncBody>
    <Put>
      <Meta><Type xmlns="syncml:metinf">application/vnd.syncml-devinf+xml</Type></Meta>
      <Item><Data><DevInf xmlns="syncml:devinf"><DevID>urn:example:handset</DevID><UTC/></DevInf></Data></Item>
    </Put>
    <Add>
      <Meta><Type xmlns="syncml:metinf">text/x-vcard</Type></Meta>
      <Item><Source><LocURI>urn:example:handset</LocURI></Source><Data><![CDATA[BEGIN:VCARD
FN:Help desk
END:VCARD]]></Data></Item>
    </Add>
  </SyncBody>
</SyncML>
