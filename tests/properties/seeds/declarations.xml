<?xml version="1.0" standalone="no"?>
<!DOCTYPE a SYSTEM "a.dtd" [
  <!ELEMENT a ((b | c)+, d?)>
  <!ELEMENT b (#PCDATA | c)*>
  <!ELEMENT c EMPTY>
  <!ELEMENT d ANY>
  <!NOTATION n PUBLIC "-//n" "n.exe">
  <!ENTITY far SYSTEM "far.xml">
  <!ENTITY picture SYSTEM "p.gif" NDATA n>
  <!ENTITY inner "<c/>&#233;">
  <!ENTITY outer "<b>&inner;</b>">
  <!ENTITY word "x&#9;y">
  <!ENTITY % list "<!ATTLIST d k (x | y) 'x' n NOTATION (n) #IMPLIED e ENTITY 'picture'>">
  <!ENTITY % all "&#37;list;">
  %all;
  <?inside the subset?>
]>
<a t="&word;">&outer;&far;&unknown;<d/></a>
