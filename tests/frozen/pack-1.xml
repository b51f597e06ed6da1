<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE log [<!ENTITY co "Valley Trams">]>
<log xmlns="urn:example:trams" owner='&co;'>
  <!-- One entry a trip. -->
  <trip id="1000" fare="392.08" to='Lighthouse'><at>2026-03-01T05:06:31Z</at><km>18205.5</km><t>715 °C</t><f>logs/line-0/car/aaabh</f><due>392.08</due><note>The inspector reported a lost umbrella near the Zürich.<?seen?></note></trip>
  <trip id="1001" fare="222.77" to='Harbour'><at>2026-03-01T05:11:30Z</at><km>18205.9</km><t>525 °C</t><f>logs/line-0/car/aaaed</f><due>222.77</due></trip>
  <trip id="1002" fare="163.03" to='Quarry'><at>2026-03-01T05:14:02Z</at><km>18212</km><t>n/a</t><f>logs/line-0/car/aaadh</f><due>163.03</due><note>The driver reported the new timetable near the Harbour.<?seen?></note></trip>
  <trip id="1003" fare="120.44" to='Quarry'><at>2026-03-01T05:20:25Z</at><km>18217.2</km><t>486 °C</t><f>logs/line-0/car/aaahe</f><due>120.44</due></trip>
  <trip id="1004" fare="285.82" to='Lighthouse'><at>2026-03-01T05:25:38Z</at><km>18217.5</km><t>139 °C</t><f>logs/line-0/car/aaaee</f><due>285.82</due><note>The driver noticed ice on the line near the Mill. <![CDATA[<sic>]]></note></trip>
  <trip id="1005" fare="259.50" to='Harbour'><at>2026-03-01T05:31:33Z</at><km>18223.6</km><t>83 °C</t><f>logs/line-0/car/aaagg</f><due>259.50</due></trip>
  <trip id="1006" fare="188.70" to='Lighthouse'><at>2026-03-01T05:34:41Z</at><km>18230.5</km><t>-142 °C</t><f>logs/line-0/car/aaaah</f><due>188.70</due><note>The inspector reported a lost umbrella near the Mill. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1007" fare="361.78" to='Lighthouse'><at>2026-03-01T05:38:58Z</at><km>18231.1</km><t>425 °C</t><f>logs/line-0/car/aaacd</f><due>361.78</due></trip>
  <trip id="1008" fare="277.70" to='Zürich'><at>2026-03-01T05:42:20Z</at><km>18231.3</km><t>-349 °C</t><f>logs/line-0/car/aaaag</f><due>277.70</due><note>A passenger asked about the new timetable near the Market. <![CDATA[<sic>]]></note></trip>
  <trip id="1009" fare="67.66" to='Quarry'><at>2026-03-01T05:48:22Z</at><km>18239.4</km><t>-28 °C</t><f>logs/line-0/car/bbbhf</f><due>67.66</due></trip>
  <trip id="1010" fare="103.64" to='Harbour'><at>2026-03-01T05:54:45Z</at><km>18245.3</km><t>202 °C</t><f>logs/line-0/car/bbbfh</f><due>103.64</due><note>Our mechanic asked about ice on the line near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1011" fare="118.81" to='Orchard'><at>2026-03-01T05:56:39Z</at><km>18251.6</km><t>227 °C</t><f>logs/line-0/car/bbbcb</f><due>118.81</due></trip>
  <trip id="1012" fare="131.04" to='Bridge'><at>2026-03-01T06:03:01Z</at><km>18259.8</km><t>-389 °C</t><f>logs/line-0/car/bbbbc</f><due>131.04</due><note>The driver reported a loose door near the Zürich.</note></trip>
  <trip id="1013" fare="36.21" to='Orchard'><at>2026-03-01T06:07:09Z</at><km>18263.5</km><t>-378 °C</t><f>logs/line-0/car/bbbce</f><due>36.21</due></trip>
  <trip id="1014" fare="233.89" to='Bridge'><at>2026-03-01T06:11:19Z</at><km>18270.2</km><t>-109 °C</t><f>logs/line-0/car/bbbgd</f><due>233.89</due><note>The inspector asked about a lost umbrella near the Mill.</note></trip>
  <trip id="1015" fare="130.93" to='Quarry'><at>2026-03-01T06:13:54Z</at><km>18272.9</km><t>340 °C</t><f>logs/line-0/car/bbbad</f><due>130.93</due></trip>
  <trip id="1016" fare="75.04" to='Zürich'><at>2026-03-01T06:18:57Z</at><km>18273.2</km><t>-443 °C</t><f>logs/line-0/car/bbbag</f><due>75.04</due><note>A passenger asked about the new timetable near the Lighthouse. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1017" fare="165.84" to='Lighthouse'><at>2026-03-01T06:25:31Z</at><km>18280.2</km><t>-780 °C</t><f>logs/line-0/car/bbbcd</f><due>165.84</due></trip>
  <trip id="1018" fare="37.09" to='Orchard'><at>2026-03-01T06:29:47Z</at><km>18280.8</km><t>-883 °C</t><f>logs/line-0/car/cccad</f><due>37.09</due><note>The inspector mended the late start near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1019" fare="88.99" to='Harbour'><at>2026-03-01T06:35:22Z</at><km>18286.7</km><t>-126 °C</t><f>logs/line-0/car/cccfb</f><due>88.99</due></trip>
  <trip id="1020" fare="346.55" to='Zürich'><at>2026-03-01T06:41:55Z</at><km>18288.9</km><t>-865 °C</t><f>logs/line-0/car/cccge</f><due>346.55</due><note>A passenger asked about a loose door near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1021" fare="103.41" to='Orchard'><at>2026-03-01T06:44:55Z</at><km>18289.2</km><t>-206 °C</t><f>logs/line-0/car/cccde</f><due>103.41</due></trip>
  <trip id="1022" fare="195.70" to='Harbour'><at>2026-03-01T06:47:24Z</at><km>18296.2</km><t>-727 °C</t><f>logs/line-0/car/ccccc</f><due>195.70</due><note>The inspector asked about the new timetable near the Quarry.</note></trip>
  <trip id="1023" fare="138.97" to='Market'><at>2026-03-01T06:50:53Z</at><km>18301.8</km><t>329 °C</t><f>logs/line-0/car/cccef</f><due>138.97</due></trip>
  <trip id="1024" fare="59.37" to='Harbour'><at>2026-03-01T06:55:27Z</at><km>18305.4</km><t>-68 °C</t><f>logs/line-0/car/cccgc</f><due>59.37</due><note>A passenger asked about the late start near the Mill. <![CDATA[<sic>]]></note></trip>
  <trip id="1025" fare="175.14" to='Lighthouse'><at>2026-03-01T06:58:11Z</at><km>18314</km><t>-744 °C</t><f>logs/line-0/car/cccdb</f><due>175.14</due></trip>
  <trip id="1026" fare="152.72" to='Bridge'><at>2026-03-01T07:02:57Z</at><km>18316.8</km><t>-875 °C</t><f>logs/line-0/car/cccab</f><due>152.72</due><note>The driver asked about ice on the line near the Mill.</note></trip>
  <trip id="1027" fare="21.24" to='Quarry'><at>2026-03-01T07:05:35Z</at><km>18321.1</km><t>708 °C</t><f>logs/line-0/car/dddgc</f><due>21.24</due></trip>
  <trip id="1028" fare="86.87" to='Bridge'><at>2026-03-01T07:11:05Z</at><km>18322.4</km><t>226 °C</t><f>logs/line-0/car/dddhf</f><due>86.87</due><note>A passenger noticed a loose door near the Lighthouse.<?seen?></note></trip>
  <trip id="1029" fare="334.40" to='Harbour'><at>2026-03-01T07:14:31Z</at><km>18323.5</km><t>n/a</t><f>logs/line-0/car/dddef</f><due>334.40</due></trip>
  <trip id="1030" fare="161.51" to='Bridge'><at>2026-03-01T07:19:31Z</at><km>18328.2</km><t>-460 °C</t><f>logs/line-0/car/dddhf</f><due>161.51</due><note>The driver reported ice on the line near the Zürich.</note></trip>
  <trip id="1031" fare="278.26" to='Bridge'><at>2026-03-01T07:22:44Z</at><km>18331</km><t>-493 °C</t><f>logs/line-0/car/dddfb</f><due>278.26</due></trip>
  <trip id="1032" fare="46.96" to='Lighthouse'><at>2026-03-01T07:26:47Z</at><km>18339.5</km><t>-272 °C</t><f>logs/line-0/car/dddfc</f><due>46.96</due><note>Our mechanic reported the new timetable near the Market. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1033" fare="156.31" to='Market'><at>2026-03-01T07:33:23Z</at><km>18342.8</km><t>-694 °C</t><f>logs/line-0/car/dddbd</f><due>156.31</due></trip>
  <trip id="1034" fare="125.51" to='Harbour'><at>2026-03-01T07:35:13Z</at><km>18345.1</km><t>n/a</t><f>logs/line-0/car/dddef</f><due>125.51</due><note>The driver mended the new timetable near the Mill.</note></trip>
  <trip id="1035" fare="79.12" to='Market'><at>2026-03-01T07:40:53Z</at><km>18350.3</km><t>-743 °C</t><f>logs/line-0/car/dddcc</f><due>79.12</due></trip>
  <trip id="1036" fare="73.40" to='Quarry'><at>2026-03-01T07:43:49Z</at><km>18358.3</km><t>-610 °C</t><f>logs/line-0/car/eeeaf</f><due>73.40</due><note>The inspector reported the new timetable near the Bridge. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1037" fare="383.88" to='Quarry'><at>2026-03-01T07:50:12Z</at><km>18366.8</km><t>-536 °C</t><f>logs/line-0/car/eeegc</f><due>383.88</due></trip>
  <trip id="1038" fare="130.99" to='Zürich'><at>2026-03-01T07:53:58Z</at><km>18367.4</km><t>-878 °C</t><f>logs/line-0/car/eeefc</f><due>130.99</due><note>The driver asked about a lost umbrella near the Bridge.<?seen?></note></trip>
  <trip id="1039" fare="13.82" to='Lighthouse'><at>2026-03-01T07:59:46Z</at><km>18370.2</km><t>n/a</t><f>logs/line-0/car/eeeaf</f><due>13.82</due></trip>
  <trip id="1040" fare="304.16" to='Orchard'><at>2026-03-01T08:02:36Z</at><km>18376.2</km><t>354 °C</t><f>logs/line-1/car/eeedh</f><due>304.16</due><note>A passenger mended ice on the line near the Lighthouse.<?seen?></note></trip>
  <trip id="1041" fare="271.40" to='Zürich'><at>2026-03-01T08:05:46Z</at><km>18376.4</km><t>505 °C</t><f>logs/line-1/car/eeedd</f><due>271.40</due></trip>
  <trip id="1042" fare="352.61" to='Harbour'><at>2026-03-01T08:11:39Z</at><km>18379.7</km><t>-754 °C</t><f>logs/line-1/car/eeefc</f><due>352.61</due><note>A passenger asked about ice on the line near the Bridge. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1043" fare="160.38" to='Bridge'><at>2026-03-01T08:15:03Z</at><km>18385</km><t>838 °C</t><f>logs/line-1/car/eeefc</f><due>160.38</due></trip>
  <trip id="1044" fare="305.10" to='Lighthouse'><at>2026-03-01T08:20:40Z</at><km>18392.3</km><t>-455 °C</t><f>logs/line-1/car/eeeah</f><due>305.10</due><note>The driver asked about the late start near the Orchard. <![CDATA[<sic>]]></note></trip>
  <trip id="1045" fare="368.81" to='Market'><at>2026-03-01T08:25:41Z</at><km>18399.3</km><t>-114 °C</t><f>logs/line-1/car/fffca</f><due>368.81</due></trip>
  <trip id="1046" fare="131.80" to='Zürich'><at>2026-03-01T08:28:07Z</at><km>18404.8</km><t>842 °C</t><f>logs/line-1/car/fffgg</f><due>131.80</due><note>The driver mended a loose door near the Orchard.</note></trip>
  <trip id="1047" fare="167.56" to='Orchard'><at>2026-03-01T08:31:11Z</at><km>18409</km><t>374 °C</t><f>logs/line-1/car/fffdb</f><due>167.56</due></trip>
  <trip id="1048" fare="210.15" to='Quarry'><at>2026-03-01T08:37:24Z</at><km>18413.5</km><t>182 °C</t><f>logs/line-1/car/fffaa</f><due>210.15</due><note>The inspector mended the late start near the Lighthouse.</note></trip>
  <trip id="1049" fare="134.26" to='Orchard'><at>2026-03-01T08:41:08Z</at><km>18420</km><t>-317 °C</t><f>logs/line-1/car/fffde</f><due>134.26</due></trip>
  <trip id="1050" fare="388.32" to='Lighthouse'><at>2026-03-01T08:47:47Z</at><km>18423.3</km><t>852 °C</t><f>logs/line-1/car/fffdg</f><due>388.32</due><note>Our mechanic noticed the new timetable near the Market.<?seen?></note></trip>
  <trip id="1051" fare="56.03" to='Mill'><at>2026-03-01T08:51:52Z</at><km>18425.5</km><t>n/a</t><f>logs/line-1/car/fffec</f><due>56.03</due></trip>
  <trip id="1052" fare="192.73" to='Harbour'><at>2026-03-01T08:57:48Z</at><km>18426.3</km><t>-647 °C</t><f>logs/line-1/car/fffhf</f><due>192.73</due><note>The inspector asked about the new timetable near the Market. <![CDATA[<sic>]]></note></trip>
  <trip id="1053" fare="205.43" to='Zürich'><at>2026-03-01T09:04:04Z</at><km>18429.5</km><t>-669 °C</t><f>logs/line-1/car/fffgg</f><due>205.43</due></trip>
  <trip id="1054" fare="2.35" to='Orchard'><at>2026-03-01T09:10:29Z</at><km>18431.7</km><t>20 °C</t><f>logs/line-1/car/gggdf</f><due>2.35</due><note>A passenger asked about the new timetable near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1055" fare="348.49" to='Lighthouse'><at>2026-03-01T09:12:10Z</at><km>18437.2</km><t>-71 °C</t><f>logs/line-1/car/gggbh</f><due>348.49</due></trip>
  <trip id="1056" fare="328.83" to='Bridge'><at>2026-03-01T09:15:56Z</at><km>18444.9</km><t>833 °C</t><f>logs/line-1/car/gggba</f><due>328.83</due><note>The inspector reported a lost umbrella near the Orchard.<?seen?></note></trip>
  <trip id="1057" fare="363.52" to='Bridge'><at>2026-03-01T09:19:51Z</at><km>18448.6</km><t>-589 °C</t><f>logs/line-1/car/gggeh</f><due>363.52</due></trip>
  <trip id="1058" fare="262.05" to='Market'><at>2026-03-01T09:25:30Z</at><km>18450.4</km><t>-763 °C</t><f>logs/line-1/car/gggac</f><due>262.05</due><note>The inspector reported the new timetable near the Lighthouse.</note></trip>
  <trip id="1059" fare="354.11" to='Lighthouse'><at>2026-03-01T09:28:32Z</at><km>18455.7</km><t>402 °C</t><f>logs/line-1/car/ggged</f><due>354.11</due></trip>
  <trip id="1060" fare="122.42" to='Harbour'><at>2026-03-01T09:31:58Z</at><km>18461.2</km><t>-555 °C</t><f>logs/line-1/car/gggef</f><due>122.42</due><note>The inspector reported a loose door near the Market.<?seen?></note></trip>
  <trip id="1061" fare="201.71" to='Lighthouse'><at>2026-03-01T09:35:36Z</at><km>18467.6</km><t>-548 °C</t><f>logs/line-1/car/gggef</f><due>201.71</due></trip>
  <trip id="1062" fare="133.78" to='Lighthouse'><at>2026-03-01T09:39:09Z</at><km>18475</km><t>659 °C</t><f>logs/line-1/car/ggged</f><due>133.78</due><note>A passenger reported the new timetable near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1063" fare="297.56" to='Orchard'><at>2026-03-01T09:42:13Z</at><km>18475.8</km><t>341 °C</t><f>logs/line-1/car/hhhhc</f><due>297.56</due></trip>
  <trip id="1064" fare="367.56" to='Quarry'><at>2026-03-01T09:45:03Z</at><km>18477.3</km><t>571 °C</t><f>logs/line-1/car/hhhbb</f><due>367.56</due><note>The inspector mended a lost umbrella near the Quarry.</note></trip>
  <trip id="1065" fare="165.63" to='Mill'><at>2026-03-01T09:50:06Z</at><km>18479.8</km><t>-518 °C</t><f>logs/line-1/car/hhhaa</f><due>165.63</due></trip>
  <trip id="1066" fare="350.04" to='Orchard'><at>2026-03-01T09:53:36Z</at><km>18487.6</km><t>-705 °C</t><f>logs/line-1/car/hhhgd</f><due>350.04</due><note>Our mechanic asked about ice on the line near the Bridge.</note></trip>
  <trip id="1067" fare="194.96" to='Orchard'><at>2026-03-01T09:59:06Z</at><km>18492.7</km><t>-426 °C</t><f>logs/line-1/car/hhheh</f><due>194.96</due></trip>
  <trip id="1068" fare="200.27" to='Quarry'><at>2026-03-01T10:05:42Z</at><km>18498.4</km><t>-739 °C</t><f>logs/line-1/car/hhhaa</f><due>200.27</due><note>Our mechanic mended ice on the line near the Zürich.</note></trip>
  <trip id="1069" fare="164.49" to='Bridge'><at>2026-03-01T10:11:27Z</at><km>18507.3</km><t>-499 °C</t><f>logs/line-1/car/hhhcc</f><due>164.49</due></trip>
  <trip id="1070" fare="8.49" to='Orchard'><at>2026-03-01T10:13:22Z</at><km>18515.5</km><t>-738 °C</t><f>logs/line-1/car/hhhea</f><due>8.49</due><note>A passenger reported the new timetable near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1071" fare="32.67" to='Orchard'><at>2026-03-01T10:19:36Z</at><km>18516</km><t>-813 °C</t><f>logs/line-1/car/hhhbg</f><due>32.67</due></trip>
  <trip id="1072" fare="15.63" to='Market'><at>2026-03-01T10:22:53Z</at><km>18517</km><t>392 °C</t><f>logs/line-1/car/iiied</f><due>15.63</due><note>A passenger mended the late start near the Zürich.<?seen?></note></trip>
  <trip id="1073" fare="302.75" to='Orchard'><at>2026-03-01T10:25:03Z</at><km>18519.6</km><t>-184 °C</t><f>logs/line-1/car/iiiaf</f><due>302.75</due></trip>
  <trip id="1074" fare="276.25" to='Orchard'><at>2026-03-01T10:30:14Z</at><km>18525.3</km><t>-703 °C</t><f>logs/line-1/car/iiiad</f><due>276.25</due><note>Our mechanic reported ice on the line near the Mill. <![CDATA[<sic>]]></note></trip>
  <trip id="1075" fare="23.06" to='Mill'><at>2026-03-01T10:35:33Z</at><km>18534.2</km><t>765 °C</t><f>logs/line-1/car/iiihf</f><due>23.06</due></trip>
  <trip id="1076" fare="21.16" to='Harbour'><at>2026-03-01T10:39:53Z</at><km>18535.3</km><t>608 °C</t><f>logs/line-1/car/iiieb</f><due>21.16</due><note>The driver asked about the late start near the Lighthouse.<?seen?></note></trip>
  <trip id="1077" fare="44.38" to='Harbour'><at>2026-03-01T10:44:19Z</at><km>18538</km><t>860 °C</t><f>logs/line-1/car/iiiae</f><due>44.38</due></trip>
  <trip id="1078" fare="134.48" to='Quarry'><at>2026-03-01T10:47:05Z</at><km>18541.3</km><t>-224 °C</t><f>logs/line-1/car/iiigh</f><due>134.48</due><note>The driver mended a loose door near the Lighthouse. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1079" fare="335.57" to='Harbour'><at>2026-03-01T10:49:51Z</at><km>18542.4</km><t>803 °C</t><f>logs/line-1/car/iiicd</f><due>335.57</due></trip>
  <trip id="1080" fare="267.41" to='Harbour'><at>2026-03-01T10:54:50Z</at><km>18546.3</km><t>-285 °C</t><f>logs/line-2/car/iiifg</f><due>267.41</due><note>The driver asked about ice on the line near the Orchard.</note></trip>
  <trip id="1081" fare="181.34" to='Market'><at>2026-03-01T10:59:13Z</at><km>18549.5</km><t>633 °C</t><f>logs/line-2/car/jjjab</f><due>181.34</due></trip>
  <trip id="1082" fare="373.41" to='Zürich'><at>2026-03-01T11:03:35Z</at><km>18551.1</km><t>-155 °C</t><f>logs/line-2/car/jjjba</f><due>373.41</due><note>The inspector reported a lost umbrella near the Bridge.<?seen?></note></trip>
  <trip id="1083" fare="269.62" to='Bridge'><at>2026-03-01T11:05:39Z</at><km>18552.6</km><t>705 °C</t><f>logs/line-2/car/jjjff</f><due>269.62</due></trip>
  <trip id="1084" fare="207.39" to='Orchard'><at>2026-03-01T11:10:28Z</at><km>18560.8</km><t>-388 °C</t><f>logs/line-2/car/jjjcb</f><due>207.39</due><note>Our mechanic mended the new timetable near the Orchard.</note></trip>
  <trip id="1085" fare="373.79" to='Harbour'><at>2026-03-01T11:15:38Z</at><km>18562.8</km><t>762 °C</t><f>logs/line-2/car/jjjeb</f><due>373.79</due></trip>
  <trip id="1086" fare="35.80" to='Harbour'><at>2026-03-01T11:19:31Z</at><km>18565</km><t>309 °C</t><f>logs/line-2/car/jjjhe</f><due>35.80</due><note>The driver reported the late start near the Orchard.<?seen?></note></trip>
  <trip id="1087" fare="307.63" to='Quarry'><at>2026-03-01T11:22:53Z</at><km>18567.3</km><t>-29 °C</t><f>logs/line-2/car/jjjfd</f><due>307.63</due></trip>
  <trip id="1088" fare="372.09" to='Zürich'><at>2026-03-01T11:28:39Z</at><km>18575.6</km><t>-744 °C</t><f>logs/line-2/car/jjjga</f><due>372.09</due><note>The inspector asked about the late start near the Harbour.<?seen?></note></trip>
  <trip id="1089" fare="4.24" to='Bridge'><at>2026-03-01T11:34:13Z</at><km>18579.3</km><t>525 °C</t><f>logs/line-2/car/jjjab</f><due>4.24</due></trip>
  <trip id="1090" fare="263.95" to='Bridge'><at>2026-03-01T11:38:27Z</at><km>18587.8</km><t>26 °C</t><f>logs/line-2/car/kkkch</f><due>263.95</due><note>The inspector mended the new timetable near the Lighthouse.<?seen?></note></trip>
  <trip id="1091" fare="282.98" to='Orchard'><at>2026-03-01T11:41:18Z</at><km>18593.9</km><t>-383 °C</t><f>logs/line-2/car/kkkag</f><due>282.98</due></trip>
  <trip id="1092" fare="19.47" to='Mill'><at>2026-03-01T11:47:47Z</at><km>18601.6</km><t>n/a</t><f>logs/line-2/car/kkkge</f><due>19.47</due><note>Our mechanic asked about ice on the line near the Harbour.</note></trip>
  <trip id="1093" fare="191.81" to='Zürich'><at>2026-03-01T11:51:46Z</at><km>18606.4</km><t>674 °C</t><f>logs/line-2/car/kkkgh</f><due>191.81</due></trip>
  <trip id="1094" fare="248.45" to='Bridge'><at>2026-03-01T11:54:25Z</at><km>18614.7</km><t>-147 °C</t><f>logs/line-2/car/kkkeg</f><due>248.45</due><note>A passenger asked about the late start near the Harbour. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1095" fare="148.94" to='Lighthouse'><at>2026-03-01T12:00:28Z</at><km>18617.5</km><t>515 °C</t><f>logs/line-2/car/kkkgf</f><due>148.94</due></trip>
  <trip id="1096" fare="111.91" to='Orchard'><at>2026-03-01T12:06:16Z</at><km>18625.5</km><t>-478 °C</t><f>logs/line-2/car/kkkda</f><due>111.91</due><note>Our mechanic asked about a lost umbrella near the Mill.</note></trip>
  <trip id="1097" fare="80.61" to='Mill'><at>2026-03-01T12:10:05Z</at><km>18626.7</km><t>-83 °C</t><f>logs/line-2/car/kkkca</f><due>80.61</due></trip>
  <trip id="1098" fare="314.06" to='Lighthouse'><at>2026-03-01T12:15:23Z</at><km>18627.7</km><t>809 °C</t><f>logs/line-2/car/kkkee</f><due>314.06</due><note>A passenger asked about ice on the line near the Harbour.</note></trip>
  <trip id="1099" fare="361.06" to='Quarry'><at>2026-03-01T12:21:08Z</at><km>18629.6</km><t>486 °C</t><f>logs/line-2/car/lllbg</f><due>361.06</due></trip>
  <trip id="1100" fare="151.87" to='Orchard'><at>2026-03-01T12:26:37Z</at><km>18631</km><t>-109 °C</t><f>logs/line-2/car/llldc</f><due>151.87</due><note>Our mechanic asked about a loose door near the Zürich.</note></trip>
  <trip id="1101" fare="214.95" to='Bridge'><at>2026-03-01T12:30:28Z</at><km>18636.4</km><t>879 °C</t><f>logs/line-2/car/llldf</f><due>214.95</due></trip>
  <trip id="1102" fare="53.01" to='Mill'><at>2026-03-01T12:36:16Z</at><km>18645.3</km><t>-432 °C</t><f>logs/line-2/car/lllee</f><due>53.01</due><note>The inspector mended a loose door near the Zürich. <![CDATA[<sic>]]></note></trip>
  <trip id="1103" fare="211.18" to='Orchard'><at>2026-03-01T12:40:02Z</at><km>18652.6</km><t>-376 °C</t><f>logs/line-2/car/lllga</f><due>211.18</due></trip>
  <trip id="1104" fare="77.52" to='Zürich'><at>2026-03-01T12:46:02Z</at><km>18658.2</km><t>-461 °C</t><f>logs/line-2/car/lllfh</f><due>77.52</due><note>The inspector mended a lost umbrella near the Bridge. <![CDATA[<sic>]]></note></trip>
  <trip id="1105" fare="91.77" to='Orchard'><at>2026-03-01T12:50:35Z</at><km>18660.8</km><t>613 °C</t><f>logs/line-2/car/lllhc</f><due>91.77</due></trip>
  <trip id="1106" fare="167.67" to='Market'><at>2026-03-01T12:56:33Z</at><km>18661.4</km><t>-658 °C</t><f>logs/line-2/car/lllce</f><due>167.67</due><note>A passenger noticed ice on the line near the Zürich.<?seen?></note></trip>
  <trip id="1107" fare="326.68" to='Harbour'><at>2026-03-01T12:58:58Z</at><km>18663.8</km><t>253 °C</t><f>logs/line-2/car/lllbd</f><due>326.68</due></trip>
  <trip id="1108" fare="258.72" to='Bridge'><at>2026-03-01T13:02:20Z</at><km>18669.7</km><t>783 °C</t><f>logs/line-2/car/mmmdb</f><due>258.72</due><note>The inspector asked about ice on the line near the Harbour.</note></trip>
  <trip id="1109" fare="144.87" to='Market'><at>2026-03-01T13:05:54Z</at><km>18677.4</km><t>-349 °C</t><f>logs/line-2/car/mmmga</f><due>144.87</due></trip>
  <trip id="1110" fare="178.17" to='Mill'><at>2026-03-01T13:10:22Z</at><km>18678.7</km><t>-712 °C</t><f>logs/line-2/car/mmmef</f><due>178.17</due><note>The driver mended the late start near the Harbour. <![CDATA[<sic>]]></note></trip>
  <trip id="1111" fare="272.06" to='Market'><at>2026-03-01T13:14:19Z</at><km>18681.4</km><t>-837 °C</t><f>logs/line-2/car/mmmcg</f><due>272.06</due></trip>
  <trip id="1112" fare="49.86" to='Market'><at>2026-03-01T13:18:02Z</at><km>18685.3</km><t>745 °C</t><f>logs/line-2/car/mmmce</f><due>49.86</due><note>The inspector mended a loose door near the Market.</note></trip>
  <trip id="1113" fare="348.73" to='Zürich'><at>2026-03-01T13:20:28Z</at><km>18689.5</km><t>255 °C</t><f>logs/line-2/car/mmmge</f><due>348.73</due></trip>
  <trip id="1114" fare="282.17" to='Lighthouse'><at>2026-03-01T13:24:42Z</at><km>18691.9</km><t>-338 °C</t><f>logs/line-2/car/mmmae</f><due>282.17</due><note>The driver reported the late start near the Quarry. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1115" fare="272.33" to='Zürich'><at>2026-03-01T13:28:40Z</at><km>18697.5</km><t>-642 °C</t><f>logs/line-2/car/mmmbf</f><due>272.33</due></trip>
  <trip id="1116" fare="186.69" to='Mill'><at>2026-03-01T13:34:58Z</at><km>18698.3</km><t>286 °C</t><f>logs/line-2/car/mmmdh</f><due>186.69</due><note>The driver mended a lost umbrella near the Orchard. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1117" fare="187.37" to='Orchard'><at>2026-03-01T13:39:29Z</at><km>18707</km><t>-582 °C</t><f>logs/line-2/car/nnnhg</f><due>187.37</due></trip>
  <trip id="1118" fare="139.37" to='Zürich'><at>2026-03-01T13:42:23Z</at><km>18708.3</km><t>-838 °C</t><f>logs/line-2/car/nnnge</f><due>139.37</due><note>The driver reported the late start near the Lighthouse.</note></trip>
  <trip id="1119" fare="208.77" to='Zürich'><at>2026-03-01T13:47:32Z</at><km>18712.2</km><t>-791 °C</t><f>logs/line-2/car/nnnha</f><due>208.77</due></trip>
  <trip id="1120" fare="22.14" to='Zürich'><at>2026-03-01T13:49:12Z</at><km>18718.9</km><t>778 °C</t><f>logs/line-3/car/nnndb</f><due>22.14</due><note>A passenger mended the new timetable near the Bridge. <![CDATA[<sic>]]></note></trip>
  <trip id="1121" fare="82.14" to='Harbour'><at>2026-03-01T13:53:55Z</at><km>18724.7</km><t>541 °C</t><f>logs/line-3/car/nnngf</f><due>82.14</due></trip>
  <trip id="1122" fare="316.55" to='Zürich'><at>2026-03-01T13:56:03Z</at><km>18727.4</km><t>734 °C</t><f>logs/line-3/car/nnnca</f><due>316.55</due><note>Our mechanic asked about ice on the line near the Bridge. <![CDATA[<sic>]]></note></trip>
  <trip id="1123" fare="263.22" to='Zürich'><at>2026-03-01T13:58:41Z</at><km>18731</km><t>-202 °C</t><f>logs/line-3/car/nnnah</f><due>263.22</due></trip>
  <trip id="1124" fare="324.22" to='Market'><at>2026-03-01T14:03:37Z</at><km>18733.3</km><t>444 °C</t><f>logs/line-3/car/nnnhh</f><due>324.22</due><note>Our mechanic noticed a loose door near the Quarry. <![CDATA[<sic>]]></note></trip>
  <trip id="1125" fare="334.98" to='Quarry'><at>2026-03-01T14:09:29Z</at><km>18737.1</km><t>-16 °C</t><f>logs/line-3/car/nnngb</f><due>334.98</due></trip>
  <trip id="1126" fare="137.16" to='Harbour'><at>2026-03-01T14:15:18Z</at><km>18743.1</km><t>436 °C</t><f>logs/line-3/car/oooch</f><due>137.16</due><note>A passenger reported a lost umbrella near the Lighthouse.</note></trip>
  <trip id="1127" fare="342.64" to='Bridge'><at>2026-03-01T14:20:11Z</at><km>18751</km><t>-582 °C</t><f>logs/line-3/car/ooobe</f><due>342.64</due></trip>
  <trip id="1128" fare="204.81" to='Orchard'><at>2026-03-01T14:25:48Z</at><km>18751.3</km><t>456 °C</t><f>logs/line-3/car/ooofd</f><due>204.81</due><note>A passenger asked about a loose door near the Quarry.<?seen?></note></trip>
  <trip id="1129" fare="286.20" to='Orchard'><at>2026-03-01T14:32:02Z</at><km>18752.2</km><t>-131 °C</t><f>logs/line-3/car/oooad</f><due>286.20</due></trip>
  <trip id="1130" fare="21.66" to='Mill'><at>2026-03-01T14:35:42Z</at><km>18756.7</km><t>261 °C</t><f>logs/line-3/car/oooag</f><due>21.66</due><note>A passenger reported the late start near the Lighthouse.<?seen?></note></trip>
  <trip id="1131" fare="49.82" to='Zürich'><at>2026-03-01T14:42:08Z</at><km>18757.7</km><t>-808 °C</t><f>logs/line-3/car/oooda</f><due>49.82</due></trip>
  <trip id="1132" fare="239.35" to='Zürich'><at>2026-03-01T14:46:27Z</at><km>18758</km><t>127 °C</t><f>logs/line-3/car/ooocg</f><due>239.35</due><note>Our mechanic noticed the new timetable near the Orchard. <![CDATA[<sic>]]></note></trip>
  <trip id="1133" fare="103.63" to='Bridge'><at>2026-03-01T14:51:26Z</at><km>18765.2</km><t>-163 °C</t><f>logs/line-3/car/oooee</f><due>103.63</due></trip>
  <trip id="1134" fare="400.92" to='Bridge'><at>2026-03-01T14:54:35Z</at><km>18774</km><t>-384 °C</t><f>logs/line-3/car/oooge</f><due>400.92</due><note>The driver mended ice on the line near the Orchard. <![CDATA[<sic>]]></note></trip>
  <trip id="1135" fare="7.19" to='Orchard'><at>2026-03-01T15:00:14Z</at><km>18779.9</km><t>-383 °C</t><f>logs/line-3/car/pppdb</f><due>7.19</due></trip>
  <trip id="1136" fare="276.79" to='Lighthouse'><at>2026-03-01T15:06:50Z</at><km>18788.2</km><t>557 °C</t><f>logs/line-3/car/pppbb</f><due>276.79</due><note>A passenger asked about the late start near the Orchard.<?seen?></note></trip>
  <trip id="1137" fare="16.95" to='Lighthouse'><at>2026-03-01T15:08:59Z</at><km>18789.8</km><t>-117 °C</t><f>logs/line-3/car/pppcc</f><due>16.95</due></trip>
  <trip id="1138" fare="280.09" to='Lighthouse'><at>2026-03-01T15:15:14Z</at><km>18796.8</km><t>-170 °C</t><f>logs/line-3/car/pppde</f><due>280.09</due><note>A passenger asked about the late start near the Bridge. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1139" fare="179.62" to='Bridge'><at>2026-03-01T15:18:07Z</at><km>18804.2</km><t>-719 °C</t><f>logs/line-3/car/ppped</f><due>179.62</due></trip>
  <trip id="1140" fare="12.37" to='Harbour'><at>2026-03-01T15:23:44Z</at><km>18811.5</km><t>796 °C</t><f>logs/line-3/car/pppcc</f><due>12.37</due><note>The driver mended a lost umbrella near the Bridge.</note></trip>
  <trip id="1141" fare="58.55" to='Quarry'><at>2026-03-01T15:26:16Z</at><km>18818</km><t>625 °C</t><f>logs/line-3/car/pppgb</f><due>58.55</due></trip>
  <trip id="1142" fare="197.84" to='Lighthouse'><at>2026-03-01T15:29:44Z</at><km>18825.4</km><t>457 °C</t><f>logs/line-3/car/pppde</f><due>197.84</due><note>A passenger mended a loose door near the Mill. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1143" fare="344.85" to='Quarry'><at>2026-03-01T15:32:49Z</at><km>18825.8</km><t>851 °C</t><f>logs/line-3/car/pppeg</f><due>344.85</due></trip>
  <trip id="1144" fare="253.12" to='Harbour'><at>2026-03-01T15:36:48Z</at><km>18830</km><t>100 °C</t><f>logs/line-3/car/qqqgf</f><due>253.12</due><note>A passenger noticed the new timetable near the Harbour.<?seen?></note></trip>
  <trip id="1145" fare="40.86" to='Harbour'><at>2026-03-01T15:39:16Z</at><km>18832.6</km><t>833 °C</t><f>logs/line-3/car/qqqhd</f><due>40.86</due></trip>
  <trip id="1146" fare="98.65" to='Mill'><at>2026-03-01T15:45:13Z</at><km>18834.5</km><t>-202 °C</t><f>logs/line-3/car/qqqha</f><due>98.65</due><note>Our mechanic mended the late start near the Quarry. <![CDATA[<sic>]]></note></trip>
  <trip id="1147" fare="76.36" to='Zürich'><at>2026-03-01T15:48:23Z</at><km>18843.1</km><t>-812 °C</t><f>logs/line-3/car/qqqbg</f><due>76.36</due></trip>
  <trip id="1148" fare="263.73" to='Harbour'><at>2026-03-01T15:53:27Z</at><km>18844.2</km><t>230 °C</t><f>logs/line-3/car/qqqag</f><due>263.73</due><note>The inspector asked about ice on the line near the Market.<?seen?></note></trip>
  <trip id="1149" fare="77.76" to='Bridge'><at>2026-03-01T15:57:49Z</at><km>18847.4</km><t>-766 °C</t><f>logs/line-3/car/qqqfg</f><due>77.76</due></trip>
  <trip id="1150" fare="13.73" to='Market'><at>2026-03-01T16:03:55Z</at><km>18851.5</km><t>-211 °C</t><f>logs/line-3/car/qqqaf</f><due>13.73</due><note>The driver reported the new timetable near the Harbour.</note></trip>
  <trip id="1151" fare="249.81" to='Mill'><at>2026-03-01T16:06:12Z</at><km>18857.5</km><t>834 °C</t><f>logs/line-3/car/qqqhf</f><due>249.81</due></trip>
  <trip id="1152" fare="2.20" to='Mill'><at>2026-03-01T16:12:30Z</at><km>18862.8</km><t>-73 °C</t><f>logs/line-3/car/qqqgf</f><due>2.20</due><note>The inspector mended the late start near the Orchard. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1153" fare="312.47" to='Harbour'><at>2026-03-01T16:16:23Z</at><km>18866.3</km><t>556 °C</t><f>logs/line-3/car/rrrde</f><due>312.47</due></trip>
  <trip id="1154" fare="282.36" to='Mill'><at>2026-03-01T16:21:26Z</at><km>18874.2</km><t>-642 °C</t><f>logs/line-3/car/rrred</f><due>282.36</due><note>The driver reported the late start near the Bridge.<?seen?></note></trip>
  <trip id="1155" fare="142.92" to='Zürich'><at>2026-03-01T16:23:56Z</at><km>18876.4</km><t>-804 °C</t><f>logs/line-3/car/rrred</f><due>142.92</due></trip>
  <trip id="1156" fare="39.70" to='Zürich'><at>2026-03-01T16:30:14Z</at><km>18884.9</km><t>767 °C</t><f>logs/line-3/car/rrraa</f><due>39.70</due><note>The inspector mended ice on the line near the Orchard.</note></trip>
  <trip id="1157" fare="384.20" to='Harbour'><at>2026-03-01T16:35:27Z</at><km>18888.3</km><t>547 °C</t><f>logs/line-3/car/rrrgc</f><due>384.20</due></trip>
  <trip id="1158" fare="59.75" to='Harbour'><at>2026-03-01T16:39:06Z</at><km>18890.4</km><t>-161 °C</t><f>logs/line-3/car/rrrff</f><due>59.75</due><note>A passenger reported ice on the line near the Zürich. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1159" fare="8.62" to='Harbour'><at>2026-03-01T16:40:50Z</at><km>18892.7</km><t>-564 °C</t><f>logs/line-3/car/rrraa</f><due>8.62</due></trip>
  <trip id="1160" fare="269.22" to='Quarry'><at>2026-03-01T16:43:13Z</at><km>18895.2</km><t>104 °C</t><f>logs/line-4/car/rrrff</f><due>269.22</due><note>The driver noticed the late start near the Zürich. <![CDATA[<sic>]]></note></trip>
  <trip id="1161" fare="100.76" to='Orchard'><at>2026-03-01T16:45:30Z</at><km>18899.3</km><t>-516 °C</t><f>logs/line-4/car/rrreg</f><due>100.76</due></trip>
  <trip id="1162" fare="187.02" to='Market'><at>2026-03-01T16:51:12Z</at><km>18905.7</km><t>-749 °C</t><f>logs/line-4/car/sssgd</f><due>187.02</due><note>Our mechanic reported a loose door near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1163" fare="254.77" to='Zürich'><at>2026-03-01T16:57:15Z</at><km>18912.9</km><t>328 °C</t><f>logs/line-4/car/ssshh</f><due>254.77</due></trip>
  <trip id="1164" fare="346.67" to='Bridge'><at>2026-03-01T17:01:12Z</at><km>18914.7</km><t>-870 °C</t><f>logs/line-4/car/sssah</f><due>346.67</due><note>The inspector asked about the new timetable near the Bridge. <![CDATA[<sic>]]></note></trip>
  <trip id="1165" fare="119.65" to='Zürich'><at>2026-03-01T17:05:54Z</at><km>18919.5</km><t>-472 °C</t><f>logs/line-4/car/sssfc</f><due>119.65</due></trip>
  <trip id="1166" fare="28.82" to='Bridge'><at>2026-03-01T17:11:17Z</at><km>18923.5</km><t>n/a</t><f>logs/line-4/car/sssff</f><due>28.82</due><note>The driver mended a loose door near the Bridge.</note></trip>
  <trip id="1167" fare="107.91" to='Mill'><at>2026-03-01T17:13:22Z</at><km>18926.8</km><t>-227 °C</t><f>logs/line-4/car/sssbc</f><due>107.91</due></trip>
  <trip id="1168" fare="210.77" to='Bridge'><at>2026-03-01T17:17:32Z</at><km>18934.9</km><t>-299 °C</t><f>logs/line-4/car/sssgh</f><due>210.77</due><note>The inspector noticed a loose door near the Orchard. <![CDATA[<sic>]]></note></trip>
  <trip id="1169" fare="102.52" to='Quarry'><at>2026-03-01T17:19:49Z</at><km>18943.3</km><t>344 °C</t><f>logs/line-4/car/sssdd</f><due>102.52</due></trip>
  <trip id="1170" fare="195.26" to='Zürich'><at>2026-03-01T17:24:51Z</at><km>18945.9</km><t>119 °C</t><f>logs/line-4/car/sssca</f><due>195.26</due><note>A passenger mended ice on the line near the Harbour. <![CDATA[<sic>]]></note></trip>
  <trip id="1171" fare="284.43" to='Zürich'><at>2026-03-01T17:30:14Z</at><km>18949.8</km><t>-250 °C</t><f>logs/line-4/car/tttbe</f><due>284.43</due></trip>
  <trip id="1172" fare="340.35" to='Mill'><at>2026-03-01T17:36:34Z</at><km>18958.2</km><t>126 °C</t><f>logs/line-4/car/ttteg</f><due>340.35</due><note>Our mechanic reported ice on the line near the Mill.<?seen?></note></trip>
  <trip id="1173" fare="28.13" to='Orchard'><at>2026-03-01T17:40:12Z</at><km>18962.1</km><t>-635 °C</t><f>logs/line-4/car/tttab</f><due>28.13</due></trip>
  <trip id="1174" fare="345.07" to='Harbour'><at>2026-03-01T17:41:53Z</at><km>18964.4</km><t>201 °C</t><f>logs/line-4/car/tttfa</f><due>345.07</due><note>Our mechanic reported a loose door near the Harbour.</note></trip>
  <trip id="1175" fare="287.27" to='Zürich'><at>2026-03-01T17:43:37Z</at><km>18970.8</km><t>-491 °C</t><f>logs/line-4/car/tttee</f><due>287.27</due></trip>
  <trip id="1176" fare="108.50" to='Market'><at>2026-03-01T17:46:50Z</at><km>18973.3</km><t>-231 °C</t><f>logs/line-4/car/tttba</f><due>108.50</due><note>The driver noticed the new timetable near the Zürich.</note></trip>
  <trip id="1177" fare="259.81" to='Mill'><at>2026-03-01T17:50:04Z</at><km>18979.1</km><t>659 °C</t><f>logs/line-4/car/tttdd</f><due>259.81</due></trip>
  <trip id="1178" fare="51.07" to='Quarry'><at>2026-03-01T17:54:19Z</at><km>18981</km><t>-812 °C</t><f>logs/line-4/car/tttfa</f><due>51.07</due><note>The inspector noticed a loose door near the Zürich. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1179" fare="227.25" to='Quarry'><at>2026-03-01T17:56:44Z</at><km>18987.1</km><t>461 °C</t><f>logs/line-4/car/tttba</f><due>227.25</due></trip>
  <trip id="1180" fare="383.93" to='Lighthouse'><at>2026-03-01T17:58:51Z</at><km>18989.3</km><t>884 °C</t><f>logs/line-4/car/uuuae</f><due>383.93</due><note>The driver reported the late start near the Bridge. <![CDATA[<sic>]]></note></trip>
  <trip id="1181" fare="167.44" to='Market'><at>2026-03-01T18:02:10Z</at><km>18997.2</km><t>30 °C</t><f>logs/line-4/car/uuugg</f><due>167.44</due></trip>
  <trip id="1182" fare="126.62" to='Mill'><at>2026-03-01T18:07:28Z</at><km>18998.3</km><t>682 °C</t><f>logs/line-4/car/uuuee</f><due>126.62</due><note>The inspector noticed the new timetable near the Mill. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1183" fare="210.58" to='Market'><at>2026-03-01T18:12:17Z</at><km>19001.8</km><t>-180 °C</t><f>logs/line-4/car/uuugh</f><due>210.58</due></trip>
  <trip id="1184" fare="190.16" to='Orchard'><at>2026-03-01T18:14:05Z</at><km>19007.1</km><t>37 °C</t><f>logs/line-4/car/uuucc</f><due>190.16</due><note>The inspector noticed ice on the line near the Orchard. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1185" fare="314.32" to='Quarry'><at>2026-03-01T18:16:25Z</at><km>19008.9</km><t>-172 °C</t><f>logs/line-4/car/uuufc</f><due>314.32</due></trip>
  <trip id="1186" fare="159.09" to='Mill'><at>2026-03-01T18:22:07Z</at><km>19011.8</km><t>830 °C</t><f>logs/line-4/car/uuufb</f><due>159.09</due><note>Our mechanic noticed the new timetable near the Market.<?seen?></note></trip>
  <trip id="1187" fare="246.68" to='Harbour'><at>2026-03-01T18:25:22Z</at><km>19018.9</km><t>-805 °C</t><f>logs/line-4/car/uuuff</f><due>246.68</due></trip>
  <trip id="1188" fare="258.80" to='Harbour'><at>2026-03-01T18:30:03Z</at><km>19024.2</km><t>-346 °C</t><f>logs/line-4/car/uuuda</f><due>258.80</due><note>The inspector mended a loose door near the Orchard.<?seen?></note></trip>
  <trip id="1189" fare="168.72" to='Lighthouse'><at>2026-03-01T18:34:18Z</at><km>19026.8</km><t>-400 °C</t><f>logs/line-4/car/vvvad</f><due>168.72</due></trip>
  <trip id="1190" fare="4.25" to='Orchard'><at>2026-03-01T18:40:49Z</at><km>19029.9</km><t>-568 °C</t><f>logs/line-4/car/vvvbe</f><due>4.25</due><note>The driver noticed the late start near the Market. <![CDATA[<sic>]]></note></trip>
  <trip id="1191" fare="261.69" to='Lighthouse'><at>2026-03-01T18:46:50Z</at><km>19035.8</km><t>866 °C</t><f>logs/line-4/car/vvvhc</f><due>261.69</due></trip>
  <trip id="1192" fare="101.55" to='Orchard'><at>2026-03-01T18:51:32Z</at><km>19041.2</km><t>682 °C</t><f>logs/line-4/car/vvvac</f><due>101.55</due><note>The driver mended the late start near the Quarry. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1193" fare="95.06" to='Market'><at>2026-03-01T18:56:17Z</at><km>19046.3</km><t>-732 °C</t><f>logs/line-4/car/vvvdd</f><due>95.06</due></trip>
  <trip id="1194" fare="330.83" to='Market'><at>2026-03-01T19:01:42Z</at><km>19047.2</km><t>83 °C</t><f>logs/line-4/car/vvvaa</f><due>330.83</due><note>A passenger mended the late start near the Harbour. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1195" fare="256.71" to='Market'><at>2026-03-01T19:06:29Z</at><km>19056.1</km><t>-623 °C</t><f>logs/line-4/car/vvvbf</f><due>256.71</due></trip>
  <trip id="1196" fare="343.39" to='Mill'><at>2026-03-01T19:12:59Z</at><km>19063</km><t>-364 °C</t><f>logs/line-4/car/vvvfa</f><due>343.39</due><note>The inspector reported a lost umbrella near the Market.<?seen?></note></trip>
  <trip id="1197" fare="116.40" to='Bridge'><at>2026-03-01T19:17:26Z</at><km>19064.9</km><t>808 °C</t><f>logs/line-4/car/vvveh</f><due>116.40</due></trip>
  <trip id="1198" fare="151.20" to='Quarry'><at>2026-03-01T19:19:12Z</at><km>19069.3</km><t>-331 °C</t><f>logs/line-4/car/wwwhe</f><due>151.20</due><note>The inspector reported a loose door near the Lighthouse.<?seen?></note></trip>
  <trip id="1199" fare="346.22" to='Market'><at>2026-03-01T19:23:03Z</at><km>19075.6</km><t>-608 °C</t><f>logs/line-4/car/wwwbg</f><due>346.22</due></trip>
  <trip id="1200" fare="382.72" to='Quarry'><at>2026-03-01T19:29:10Z</at><km>19079.3</km><t>-823 °C</t><f>logs/line-5/car/wwwdb</f><due>382.72</due><note>A passenger asked about a lost umbrella near the Orchard.<?seen?></note></trip>
  <trip id="1201" fare="20.66" to='Zürich'><at>2026-03-01T19:31:26Z</at><km>19087</km><t>267 °C</t><f>logs/line-5/car/wwwfc</f><due>20.66</due></trip>
  <trip id="1202" fare="204.01" to='Market'><at>2026-03-01T19:37:20Z</at><km>19092.9</km><t>782 °C</t><f>logs/line-5/car/wwwhd</f><due>204.01</due><note>Our mechanic asked about the late start near the Market.</note></trip>
  <trip id="1203" fare="156.11" to='Zürich'><at>2026-03-01T19:43:39Z</at><km>19100</km><t>652 °C</t><f>logs/line-5/car/wwwdc</f><due>156.11</due></trip>
  <trip id="1204" fare="24.46" to='Harbour'><at>2026-03-01T19:49:05Z</at><km>19101.5</km><t>279 °C</t><f>logs/line-5/car/wwwah</f><due>24.46</due><note>The inspector noticed the new timetable near the Zürich.<?seen?></note></trip>
  <trip id="1205" fare="261.26" to='Lighthouse'><at>2026-03-01T19:52:08Z</at><km>19108.3</km><t>54 °C</t><f>logs/line-5/car/wwwfe</f><due>261.26</due></trip>
  <trip id="1206" fare="169.16" to='Zürich'><at>2026-03-01T19:55:14Z</at><km>19109.8</km><t>145 °C</t><f>logs/line-5/car/wwwec</f><due>169.16</due><note>A passenger mended the late start near the Lighthouse.<?seen?></note></trip>
  <trip id="1207" fare="159.75" to='Quarry'><at>2026-03-01T20:01:13Z</at><km>19115.2</km><t>-322 °C</t><f>logs/line-5/car/xxxaf</f><due>159.75</due></trip>
  <trip id="1208" fare="195.91" to='Quarry'><at>2026-03-01T20:06:30Z</at><km>19116.5</km><t>-790 °C</t><f>logs/line-5/car/xxxbb</f><due>195.91</due><note>A passenger asked about a lost umbrella near the Zürich. <![CDATA[<sic>]]></note></trip>
  <trip id="1209" fare="71.56" to='Lighthouse'><at>2026-03-01T20:11:28Z</at><km>19122.1</km><t>-528 °C</t><f>logs/line-5/car/xxxha</f><due>71.56</due></trip>
  <trip id="1210" fare="303.57" to='Bridge'><at>2026-03-01T20:14:47Z</at><km>19128.3</km><t>n/a</t><f>logs/line-5/car/xxxab</f><due>303.57</due><note>Our mechanic asked about ice on the line near the Market. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1211" fare="229.40" to='Zürich'><at>2026-03-01T20:18:24Z</at><km>19134</km><t>-214 °C</t><f>logs/line-5/car/xxxga</f><due>229.40</due></trip>
  <trip id="1212" fare="143.52" to='Lighthouse'><at>2026-03-01T20:24:03Z</at><km>19141.7</km><t>208 °C</t><f>logs/line-5/car/xxxhc</f><due>143.52</due><note>Our mechanic mended the new timetable near the Mill. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1213" fare="180.17" to='Quarry'><at>2026-03-01T20:26:57Z</at><km>19145.1</km><t>-440 °C</t><f>logs/line-5/car/xxxhc</f><due>180.17</due></trip>
  <trip id="1214" fare="218.06" to='Lighthouse'><at>2026-03-01T20:29:29Z</at><km>19146.3</km><t>-871 °C</t><f>logs/line-5/car/xxxhh</f><due>218.06</due><note>Our mechanic noticed ice on the line near the Market. <![CDATA[<sic>]]></note></trip>
  <trip id="1215" fare="330.74" to='Lighthouse'><at>2026-03-01T20:33:44Z</at><km>19149.4</km><t>-259 °C</t><f>logs/line-5/car/xxxcb</f><due>330.74</due></trip>
  <trip id="1216" fare="229.19" to='Market'><at>2026-03-01T20:36:56Z</at><km>19154.5</km><t>787 °C</t><f>logs/line-5/car/yyyff</f><due>229.19</due><note>Our mechanic reported the new timetable near the Mill. <![CDATA[<sic>]]></note></trip>
  <trip id="1217" fare="166.62" to='Lighthouse'><at>2026-03-01T20:42:32Z</at><km>19160.4</km><t>787 °C</t><f>logs/line-5/car/yyydc</f><due>166.62</due></trip>
  <trip id="1218" fare="103.76" to='Lighthouse'><at>2026-03-01T20:48:46Z</at><km>19163</km><t>-840 °C</t><f>logs/line-5/car/yyyff</f><due>103.76</due><note>A passenger reported ice on the line near the Harbour. <![CDATA[<sic>]]></note></trip>
  <trip id="1219" fare="108.36" to='Quarry'><at>2026-03-01T20:53:55Z</at><km>19169.2</km><t>-258 °C</t><f>logs/line-5/car/yyygc</f><due>108.36</due></trip>
  <trip id="1220" fare="334.44" to='Quarry'><at>2026-03-01T20:58:54Z</at><km>19169.4</km><t>555 °C</t><f>logs/line-5/car/yyybg</f><due>334.44</due><note>A passenger noticed a loose door near the Market.<?seen?></note></trip>
  <trip id="1221" fare="48.52" to='Orchard'><at>2026-03-01T21:03:33Z</at><km>19169.5</km><t>-672 °C</t><f>logs/line-5/car/yyycf</f><due>48.52</due></trip>
  <trip id="1222" fare="224.41" to='Orchard'><at>2026-03-01T21:08:25Z</at><km>19171.1</km><t>-600 °C</t><f>logs/line-5/car/yyyhc</f><due>224.41</due><note>The inspector noticed the late start near the Orchard. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1223" fare="171.77" to='Market'><at>2026-03-01T21:11:13Z</at><km>19175.6</km><t>317 °C</t><f>logs/line-5/car/yyyaf</f><due>171.77</due></trip>
  <trip id="1224" fare="116.30" to='Zürich'><at>2026-03-01T21:14:22Z</at><km>19183.7</km><t>256 °C</t><f>logs/line-5/car/yyydf</f><due>116.30</due><note>Our mechanic asked about a loose door near the Mill. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1225" fare="144.94" to='Market'><at>2026-03-01T21:17:12Z</at><km>19191</km><t>-768 °C</t><f>logs/line-5/car/zzzha</f><due>144.94</due></trip>
  <trip id="1226" fare="101.92" to='Bridge'><at>2026-03-01T21:22:48Z</at><km>19196.5</km><t>778 °C</t><f>logs/line-5/car/zzzdb</f><due>101.92</due><note>A passenger noticed a loose door near the Bridge.</note></trip>
  <trip id="1227" fare="395.14" to='Lighthouse'><at>2026-03-01T21:25:22Z</at><km>19204.8</km><t>-221 °C</t><f>logs/line-5/car/zzzhh</f><due>395.14</due></trip>
  <trip id="1228" fare="74.55" to='Market'><at>2026-03-01T21:29:25Z</at><km>19211.7</km><t>224 °C</t><f>logs/line-5/car/zzzdb</f><due>74.55</due><note>The inspector mended a lost umbrella near the Lighthouse.<?seen?></note></trip>
  <trip id="1229" fare="123.02" to='Quarry'><at>2026-03-01T21:33:06Z</at><km>19213.3</km><t>471 °C</t><f>logs/line-5/car/zzzhh</f><due>123.02</due></trip>
  <trip id="1230" fare="28.22" to='Orchard'><at>2026-03-01T21:35:34Z</at><km>19219.2</km><t>860 °C</t><f>logs/line-5/car/zzzfg</f><due>28.22</due><note>The driver reported a lost umbrella near the Bridge.<?seen?></note></trip>
  <trip id="1231" fare="300.95" to='Harbour'><at>2026-03-01T21:40:09Z</at><km>19227.3</km><t>136 °C</t><f>logs/line-5/car/zzzcf</f><due>300.95</due></trip>
  <trip id="1232" fare="179.15" to='Market'><at>2026-03-01T21:42:19Z</at><km>19233.4</km><t>-634 °C</t><f>logs/line-5/car/zzzea</f><due>179.15</due><note>A passenger reported a lost umbrella near the Orchard.</note></trip>
  <trip id="1233" fare="248.08" to='Lighthouse'><at>2026-03-01T21:44:12Z</at><km>19238.3</km><t>-712 °C</t><f>logs/line-5/car/zzzbc</f><due>248.08</due></trip>
  <trip id="1234" fare="330.77" to='Market'><at>2026-03-01T21:49:13Z</at><km>19243.9</km><t>-4 °C</t><f>logs/line-5/car/aaabd</f><due>330.77</due><note>Our mechanic noticed the new timetable near the Lighthouse.<?seen?></note></trip>
  <trip id="1235" fare="54.12" to='Market'><at>2026-03-01T21:54:02Z</at><km>19250.1</km><t>-684 °C</t><f>logs/line-5/car/aaabb</f><due>54.12</due></trip>
  <trip id="1236" fare="222.30" to='Bridge'><at>2026-03-01T22:00:04Z</at><km>19250.2</km><t>-98 °C</t><f>logs/line-5/car/aaaaa</f><due>222.30</due><note>The driver mended a lost umbrella near the Harbour.<?seen?></note></trip>
  <trip id="1237" fare="225.28" to='Bridge'><at>2026-03-01T22:05:48Z</at><km>19253.1</km><t>880 °C</t><f>logs/line-5/car/aaahh</f><due>225.28</due></trip>
  <trip id="1238" fare="138.65" to='Market'><at>2026-03-01T22:07:56Z</at><km>19258.7</km><t>144 °C</t><f>logs/line-5/car/aaagg</f><due>138.65</due><note>A passenger asked about a lost umbrella near the Bridge. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1239" fare="157.02" to='Mill'><at>2026-03-01T22:11:28Z</at><km>19263.7</km><t>-598 °C</t><f>logs/line-5/car/aaabf</f><due>157.02</due></trip>
  <trip id="1240" fare="278.38" to='Harbour'><at>2026-03-01T22:15:46Z</at><km>19266.4</km><t>12 °C</t><f>logs/line-6/car/aaaff</f><due>278.38</due><note>A passenger reported the new timetable near the Orchard.<?seen?></note></trip>
  <trip id="1241" fare="276.25" to='Bridge'><at>2026-03-01T22:17:33Z</at><km>19267.8</km><t>374 °C</t><f>logs/line-6/car/aaahe</f><due>276.25</due></trip>
  <trip id="1242" fare="372.64" to='Zürich'><at>2026-03-01T22:21:29Z</at><km>19268</km><t>-713 °C</t><f>logs/line-6/car/aaahf</f><due>372.64</due><note>The driver asked about a loose door near the Mill. <![CDATA[<sic>]]></note></trip>
  <trip id="1243" fare="97.21" to='Harbour'><at>2026-03-01T22:23:31Z</at><km>19274.1</km><t>363 °C</t><f>logs/line-6/car/bbbab</f><due>97.21</due></trip>
  <trip id="1244" fare="157.96" to='Quarry'><at>2026-03-01T22:29:42Z</at><km>19279.9</km><t>-717 °C</t><f>logs/line-6/car/bbbfg</f><due>157.96</due><note>A passenger noticed the new timetable near the Orchard. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1245" fare="147.73" to='Quarry'><at>2026-03-01T22:32:30Z</at><km>19282.7</km><t>-758 °C</t><f>logs/line-6/car/bbbea</f><due>147.73</due></trip>
  <trip id="1246" fare="313.36" to='Quarry'><at>2026-03-01T22:37:51Z</at><km>19283.1</km><t>672 °C</t><f>logs/line-6/car/bbbgg</f><due>313.36</due><note>Our mechanic asked about a lost umbrella near the Mill. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1247" fare="262.18" to='Orchard'><at>2026-03-01T22:42:32Z</at><km>19286.8</km><t>716 °C</t><f>logs/line-6/car/bbbda</f><due>262.18</due></trip>
  <trip id="1248" fare="229.41" to='Mill'><at>2026-03-01T22:44:46Z</at><km>19290.6</km><t>78 °C</t><f>logs/line-6/car/bbbah</f><due>229.41</due><note>A passenger noticed ice on the line near the Orchard.<?seen?></note></trip>
  <trip id="1249" fare="398.89" to='Bridge'><at>2026-03-01T22:48:40Z</at><km>19293.9</km><t>-473 °C</t><f>logs/line-6/car/bbbga</f><due>398.89</due></trip>
  <trip id="1250" fare="235.68" to='Bridge'><at>2026-03-01T22:53:35Z</at><km>19302.1</km><t>536 °C</t><f>logs/line-6/car/bbbgd</f><due>235.68</due><note>The driver noticed the late start near the Zürich.</note></trip>
  <trip id="1251" fare="51.31" to='Quarry'><at>2026-03-01T22:58:05Z</at><km>19307.5</km><t>106 °C</t><f>logs/line-6/car/bbbbc</f><due>51.31</due></trip>
  <trip id="1252" fare="362.82" to='Lighthouse'><at>2026-03-01T23:02:48Z</at><km>19312.6</km><t>879 °C</t><f>logs/line-6/car/cccgc</f><due>362.82</due><note>Our mechanic asked about the new timetable near the Lighthouse.</note></trip>
  <trip id="1253" fare="199.78" to='Lighthouse'><at>2026-03-01T23:06:57Z</at><km>19313.4</km><t>407 °C</t><f>logs/line-6/car/cccde</f><due>199.78</due></trip>
  <trip id="1254" fare="136.65" to='Mill'><at>2026-03-01T23:12:13Z</at><km>19318.4</km><t>677 °C</t><f>logs/line-6/car/ccche</f><due>136.65</due><note>The driver mended the late start near the Bridge.</note></trip>
  <trip id="1255" fare="146.17" to='Mill'><at>2026-03-01T23:14:41Z</at><km>19326.1</km><t>-68 °C</t><f>logs/line-6/car/cccah</f><due>146.17</due></trip>
  <trip id="1256" fare="397.98" to='Harbour'><at>2026-03-01T23:17:27Z</at><km>19332.2</km><t>-60 °C</t><f>logs/line-6/car/cccbd</f><due>397.98</due><note>Our mechanic asked about the late start near the Harbour.<?seen?></note></trip>
  <trip id="1257" fare="233.10" to='Bridge'><at>2026-03-01T23:19:27Z</at><km>19339.2</km><t>350 °C</t><f>logs/line-6/car/cccfa</f><due>233.10</due></trip>
  <trip id="1258" fare="24.74" to='Market'><at>2026-03-01T23:21:44Z</at><km>19340</km><t>841 °C</t><f>logs/line-6/car/ccccf</f><due>24.74</due><note>The inspector mended ice on the line near the Mill.<?seen?></note></trip>
  <trip id="1259" fare="168.77" to='Quarry'><at>2026-03-01T23:25:31Z</at><km>19345.5</km><t>-392 °C</t><f>logs/line-6/car/cccde</f><due>168.77</due></trip>
  <trip id="1260" fare="166.91" to='Orchard'><at>2026-03-01T23:31:45Z</at><km>19348.7</km><t>-406 °C</t><f>logs/line-6/car/cccbe</f><due>166.91</due><note>The inspector reported a lost umbrella near the Bridge. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1261" fare="71.21" to='Mill'><at>2026-03-01T23:35:08Z</at><km>19352.9</km><t>-253 °C</t><f>logs/line-6/car/ddddc</f><due>71.21</due></trip>
  <trip id="1262" fare="111.51" to='Market'><at>2026-03-01T23:40:36Z</at><km>19353.4</km><t>-730 °C</t><f>logs/line-6/car/dddbd</f><due>111.51</due><note>The driver mended the late start near the Bridge.<?seen?></note></trip>
  <trip id="1263" fare="238.91" to='Zürich'><at>2026-03-01T23:46:44Z</at><km>19354.7</km><t>-880 °C</t><f>logs/line-6/car/dddch</f><due>238.91</due></trip>
  <trip id="1264" fare="57.24" to='Bridge'><at>2026-03-01T23:53:00Z</at><km>19359.2</km><t>-360 °C</t><f>logs/line-6/car/dddee</f><due>57.24</due><note>The driver noticed ice on the line near the Quarry. <![CDATA[<sic>]]></note></trip>
  <trip id="1265" fare="6.80" to='Zürich'><at>2026-03-01T23:54:54Z</at><km>19359.8</km><t>-814 °C</t><f>logs/line-6/car/dddbf</f><due>6.80</due></trip>
  <trip id="1266" fare="59.31" to='Harbour'><at>2026-03-01T23:59:09Z</at><km>19364.5</km><t>n/a</t><f>logs/line-6/car/ddddh</f><due>59.31</due><note>The driver noticed a loose door near the Quarry. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1267" fare="5.28" to='Orchard'><at>2026-03-02T00:05:21Z</at><km>19366.4</km><t>n/a</t><f>logs/line-6/car/dddcf</f><due>5.28</due></trip>
  <trip id="1268" fare="265.69" to='Market'><at>2026-03-02T00:07:44Z</at><km>19372.4</km><t>-370 °C</t><f>logs/line-6/car/dddgg</f><due>265.69</due><note>The inspector noticed a lost umbrella near the Harbour. <![CDATA[<sic>]]></note></trip>
  <trip id="1269" fare="274.59" to='Bridge'><at>2026-03-02T00:13:54Z</at><km>19377.9</km><t>-719 °C</t><f>logs/line-6/car/dddhg</f><due>274.59</due></trip>
  <trip id="1270" fare="270.03" to='Lighthouse'><at>2026-03-02T00:17:20Z</at><km>19379.4</km><t>-817 °C</t><f>logs/line-6/car/eeehb</f><due>270.03</due><note>The driver mended the late start near the Quarry. <![CDATA[<sic>]]></note></trip>
  <trip id="1271" fare="68.71" to='Lighthouse'><at>2026-03-02T00:19:17Z</at><km>19387.6</km><t>218 °C</t><f>logs/line-6/car/eeeea</f><due>68.71</due></trip>
  <trip id="1272" fare="156.90" to='Quarry'><at>2026-03-02T00:22:36Z</at><km>19390</km><t>197 °C</t><f>logs/line-6/car/eeecd</f><due>156.90</due><note>Our mechanic mended the new timetable near the Harbour. <![CDATA[<sic>]]></note></trip>
  <trip id="1273" fare="246.21" to='Harbour'><at>2026-03-02T00:26:03Z</at><km>19391</km><t>447 °C</t><f>logs/line-6/car/eeeea</f><due>246.21</due></trip>
  <trip id="1274" fare="21.90" to='Mill'><at>2026-03-02T00:28:33Z</at><km>19392.6</km><t>869 °C</t><f>logs/line-6/car/eeedb</f><due>21.90</due><note>Our mechanic asked about the late start near the Quarry.<?seen?></note></trip>
  <trip id="1275" fare="260.60" to='Zürich'><at>2026-03-02T00:33:06Z</at><km>19394</km><t>149 °C</t><f>logs/line-6/car/eeegd</f><due>260.60</due></trip>
  <trip id="1276" fare="134.51" to='Mill'><at>2026-03-02T00:38:32Z</at><km>19402.8</km><t>-530 °C</t><f>logs/line-6/car/eeefb</f><due>134.51</due><note>The inspector asked about the new timetable near the Quarry.<?seen?></note></trip>
  <trip id="1277" fare="301.63" to='Harbour'><at>2026-03-02T00:43:46Z</at><km>19403.1</km><t>661 °C</t><f>logs/line-6/car/eeebd</f><due>301.63</due></trip>
  <trip id="1278" fare="263.11" to='Orchard'><at>2026-03-02T00:48:25Z</at><km>19407.9</km><t>-20 °C</t><f>logs/line-6/car/eeehd</f><due>263.11</due><note>The inspector reported ice on the line near the Market. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1279" fare="15.64" to='Bridge'><at>2026-03-02T00:53:21Z</at><km>19413</km><t>-654 °C</t><f>logs/line-6/car/fffea</f><due>15.64</due></trip>
  <trip id="1280" fare="167.80" to='Zürich'><at>2026-03-02T00:55:44Z</at><km>19418.9</km><t>-139 °C</t><f>logs/line-7/car/fffhh</f><due>167.80</due><note>A passenger noticed ice on the line near the Mill. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1281" fare="289.62" to='Mill'><at>2026-03-02T00:58:16Z</at><km>19425.8</km><t>472 °C</t><f>logs/line-7/car/fffaa</f><due>289.62</due></trip>
  <trip id="1282" fare="138.39" to='Zürich'><at>2026-03-02T01:00:14Z</at><km>19428.7</km><t>889 °C</t><f>logs/line-7/car/fffdd</f><due>138.39</due><note>A passenger asked about the new timetable near the Market.</note></trip>
  <trip id="1283" fare="12.56" to='Quarry'><at>2026-03-02T01:02:23Z</at><km>19432.4</km><t>-94 °C</t><f>logs/line-7/car/fffcd</f><due>12.56</due></trip>
  <trip id="1284" fare="21.22" to='Lighthouse'><at>2026-03-02T01:07:25Z</at><km>19433.3</km><t>-446 °C</t><f>logs/line-7/car/fffhd</f><due>21.22</due><note>The inspector reported a lost umbrella near the Orchard.</note></trip>
  <trip id="1285" fare="310.91" to='Lighthouse'><at>2026-03-02T01:09:25Z</at><km>19442</km><t>-60 °C</t><f>logs/line-7/car/fffge</f><due>310.91</due></trip>
  <trip id="1286" fare="290.03" to='Orchard'><at>2026-03-02T01:13:57Z</at><km>19446.6</km><t>810 °C</t><f>logs/line-7/car/fffce</f><due>290.03</due><note>The driver asked about a lost umbrella near the Orchard.<?seen?></note></trip>
  <trip id="1287" fare="147.44" to='Zürich'><at>2026-03-02T01:19:43Z</at><km>19450.9</km><t>882 °C</t><f>logs/line-7/car/fffge</f><due>147.44</due></trip>
  <trip id="1288" fare="278.69" to='Lighthouse'><at>2026-03-02T01:24:26Z</at><km>19453.5</km><t>-572 °C</t><f>logs/line-7/car/gggeh</f><due>278.69</due><note>A passenger mended a loose door near the Mill. <![CDATA[<sic>]]></note></trip>
  <trip id="1289" fare="248.14" to='Quarry'><at>2026-03-02T01:27:27Z</at><km>19453.7</km><t>-589 °C</t><f>logs/line-7/car/gggga</f><due>248.14</due></trip>
  <trip id="1290" fare="49.59" to='Zürich'><at>2026-03-02T01:29:41Z</at><km>19455.6</km><t>619 °C</t><f>logs/line-7/car/gggdf</f><due>49.59</due><note>Our mechanic reported a loose door near the Bridge.</note></trip>
  <trip id="1291" fare="57.43" to='Market'><at>2026-03-02T01:35:05Z</at><km>19461.8</km><t>889 °C</t><f>logs/line-7/car/gggge</f><due>57.43</due></trip>
  <trip id="1292" fare="372.56" to='Orchard'><at>2026-03-02T01:38:42Z</at><km>19462.7</km><t>-592 °C</t><f>logs/line-7/car/gggff</f><due>372.56</due><note>The inspector asked about a lost umbrella near the Lighthouse. <![CDATA[<sic>]]></note></trip>
  <trip id="1293" fare="324.75" to='Market'><at>2026-03-02T01:40:56Z</at><km>19466.7</km><t>279 °C</t><f>logs/line-7/car/gggcb</f><due>324.75</due></trip>
  <trip id="1294" fare="245.90" to='Bridge'><at>2026-03-02T01:44:20Z</at><km>19472.2</km><t>-549 °C</t><f>logs/line-7/car/ggggg</f><due>245.90</due><note>A passenger mended the new timetable near the Orchard. <em>Urgent</em> &amp; open.</note></trip>
  <trip id="1295" fare="361.99" to='Harbour'><at>2026-03-02T01:48:59Z</at><km>19477.3</km><t>189 °C</t><f>logs/line-7/car/gggaf</f><due>361.99</due></trip>
  <trip id="1296" fare="110.50" to='Market'><at>2026-03-02T01:51:58Z</at><km>19479.9</km><t>-734 °C</t><f>logs/line-7/car/gggac</f><due>110.50</due><note>Our mechanic mended a lost umbrella near the Market.<?seen?></note></trip>
  <trip id="1297" fare="381.60" to='Orchard'><at>2026-03-02T01:58:22Z</at><km>19488.7</km><t>n/a</t><f>logs/line-7/car/hhhba</f><due>381.60</due></trip>
  <trip id="1298" fare="100.92" to='Lighthouse'><at>2026-03-02T02:02:24Z</at><km>19490.7</km><t>879 °C</t><f>logs/line-7/car/hhhgh</f><due>100.92</due><note>Our mechanic asked about the new timetable near the Bridge. <![CDATA[<sic>]]></note></trip>
  <trip id="1299" fare="373.93" to='Market'><at>2026-03-02T02:04:40Z</at><km>19493.3</km><t>-625 °C</t><f>logs/line-7/car/hhhag</f><due>373.93</due></trip>
</log>
