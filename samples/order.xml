<?xml version="1.0" encoding="UTF-8"?>
<?xml-stylesheet href="order.css"?>
<!DOCTYPE order [
  <!ENTITY % money "<!ATTLIST price currency NMTOKEN 'EUR'>">
  %money;
  <!ENTITY shop "Example &#38;amp; Co.">
]>
<order xmlns="urn:example:order" xmlns:x="urn:example:extra" status="open">
  <!-- A vocabulary of our own. -->
  <seller x:id="s-1">&shop;</seller>
  <line><count>2</count><name>Crème brûlée torch</name><price>18.50</price></line>
  <line><count>300</count><name><![CDATA[Nails <2 mm>]]></name><price>0.02</price></line>
  <signature>3q2+7w==</signature>
</order>
