<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="plumbline">
  <schema id="org.plumbline.Plumbline" path="/org/plumbline/Plumbline/">
    <key name="recent-projects" type="as">
      <default>[]</default>
      <summary>The projects opened last, newest first</summary>
    </key>
    <key name="rater" type="s">
      <default>""</default>
      <summary>The name that new labels carry; the account’s name if empty</summary>
    </key>
  </schema>
</schemalist>
