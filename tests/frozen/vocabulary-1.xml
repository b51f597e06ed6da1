<!DOCTYPE g:gene SYSTEM "genes.dtd">
<g:gene xmlns:g="urn:example:genes" strand="plus"><?sort by name?><species xml:lang="en">mouse</species>GATTACAGATTACA</g:gene>
