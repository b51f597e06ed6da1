<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<?xml-stylesheet href="readings.css"?>
<!DOCTYPE s:Envelope SYSTEM "readings.dtd" [
  <!NOTATION png PUBLIC "image/png">
  <!ENTITY plot SYSTEM "plot.png" NDATA png>
]>
<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope">
  <!-- From the meter in the cellar. -->
  <s:Body xmlns="urn:example:meter">
    <meter id="123e4567-e89b-12d3-a456-426614174000" xml:lang="de">Zähler</meter>
    <reading at="2026-03-01T06:00:00Z" unit="kWh">18204.25</reading>
    <reading at="2026-03-02T06:00:00Z" unit="kWh">18211.5</reading>
    <digest>9F86D081884C7D659A2FEAA0C55AD015</digest>
    <rule><![CDATA[reading < 20000]]></rule>
  </s:Body>
</s:Envelope>
