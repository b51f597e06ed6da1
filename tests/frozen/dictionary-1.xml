<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE message PUBLIC "-//FROZEN//DTD Sample 1.0//EN" "frozen.dtd">
<message xmlns="urn:frozen" href="https://www.example.org/a" kind="picture" icon="AAE=" size="300"><blob>/wA=</blob><nonce><![CDATA[AAE=]]></nonce><count>70000</count><height><![CDATA[5]]></height><made>2026-03-14T09:30:00Z</made><sent>20260314T093015A</sent><plain>picture</plain><put><meta><type>application/info+xml</type></meta><item><data><DevInf xmlns="syncml:devinf"><UTC/></DevInf></data></item><item><meta><type>text/card</type></meta><data><![CDATA[one
two]]></data></item></put></message>
