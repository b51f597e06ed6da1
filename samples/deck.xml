<?xml version="1.0"?>
<!DOCTYPE wml PUBLIC "-//WAPFORUM//DTD WML 1.3//EN" "http://www.wapforum.org/DTD/wml13.dtd">
<wml xml:lang="en">
  <card id="fare" title="Fares">
    <p>A ticket to <b>$(town)</b> costs&nbsp;$$4. <a href="http://example.com/buy?to=$(town)">Buy</a></p>
  </card>
</wml>
