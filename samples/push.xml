<?xml version="1.0"?>
<!DOCTYPE si PUBLIC "-//WAPFORUM//DTD SI 1.0//EN" "http://www.wapforum.org/DTD/si.dtd">
<si>
  <indication href="https://www.example.org/parcels/4711" created="2026-03-14T09:30:00Z" action="signal-high">Your parcel is on its way.</indication>
</si>
