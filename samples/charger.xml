<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="urn:example:charger" station="DE*4711" day="2026-03-01">
  <Session>0A1B2C3D4E5F6071</Session>
  <State>Charging</State>
  <Battery>64</Battery>
  <Reading Id="r1"><At>2026-03-01T18:04:05.25Z</At><Value>398.5</Value></Reading>
  <Energy><At>2026-03-01T19:04:06+01:00</At><Value>1.2E4</Value><Total>123456789012345678901234567890</Total></Energy>
  <Locked>true</Locked>
  <Price>0.39</Price>
  <Phases>231 -229 230</Phases>
</Report>
