<?xml version="1.0" encoding="utf-8"?>
<FolderSync xmlns="FolderHierarchy">
  <Status>1</Status>
  <SyncKey>7</SyncKey>
  <Changes>
    <Count>2</Count>
    <Add>
      <ServerId>14</ServerId>
      <ParentId>0</ParentId>
      <DisplayName>Receipts &amp; bills</DisplayName>
      <Type>12</Type>
    </Add>
    <Delete>
      <ServerId>9</ServerId>
    </Delete>
  </Changes>
</FolderSync>
