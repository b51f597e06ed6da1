<?xml version="1.0"?>
<WV-CSP-Message xmlns="http://www.wireless-village.org/CSP1.1">
  <Session>
    <SessionDescriptor><SessionType>Inband</SessionType><SessionID>s-81</SessionID></SessionDescriptor>
    <Transaction>
      <TransactionContent xmlns="http://www.wireless-village.org/TRC1.1">
        <Status><Result><Code>200</Code></Result><DateTime>20260314T093015A</DateTime></Status>
      </TransactionContent>
    </Transaction>
  </Session>
</WV-CSP-Message>
