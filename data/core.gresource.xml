<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/plumbline/Plumbline">
    <file>protocols/mctsib.ini</file>
    <file>protocols/ten-stances.ini</file>
  </gresource>
</gresources>
