<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/plumbline/Plumbline">
    <file preprocess="xml-stripblanks">columns-window.ui</file>
    <file preprocess="xml-stripblanks">figure-view.ui</file>
    <file preprocess="xml-stripblanks">figure-window.ui</file>
    <file preprocess="xml-stripblanks">history-window.ui</file>
    <file preprocess="xml-stripblanks">label-import-window.ui</file>
    <file preprocess="xml-stripblanks">manual-window.ui</file>
    <file preprocess="xml-stripblanks">numbers-window.ui</file>
    <file preprocess="xml-stripblanks">preferences.ui</file>
    <file preprocess="xml-stripblanks">progress.ui</file>
    <file preprocess="xml-stripblanks">protocol-editor.ui</file>
    <file preprocess="xml-stripblanks">raters-view.ui</file>
    <file preprocess="xml-stripblanks">roster-window.ui</file>
    <file preprocess="xml-stripblanks">shortcuts.ui</file>
    <file preprocess="xml-stripblanks">sidebar.ui</file>
    <file preprocess="xml-stripblanks">study-window.ui</file>
    <file preprocess="xml-stripblanks">sync-window.ui</file>
    <file preprocess="xml-stripblanks">table-editor.ui</file>
    <file preprocess="xml-stripblanks">video-panel.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
    <file>style-hc.css</file>
    <file>style.css</file>
  </gresource>
</gresources>
