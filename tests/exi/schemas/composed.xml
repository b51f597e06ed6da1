<r xmlns="urn:main" xmlns:o="urn:other" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
   xmlns:xs="http://www.w3.org/2001/XMLSchema" id="18446744073709551615" o:when="2026-05">
  <left unit="kW">11</left>
  <right xmlns="" a="1" id="2"><never/><m:idle xmlns:m="urn:main"/><m:left xmlns:m="urn:main"/></right>
  <narrow>9</narrow>
  <either>7</either>
  <either xsi:type="xs:int">7</either>
  <o:flag>true</o:flag>
  <right xmlns=""/>
</r>
