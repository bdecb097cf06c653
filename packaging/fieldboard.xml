<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-fieldboard-project">
    <comment>Fieldboard project</comment>
    <sub-class-of type="text/plain"/>
    <icon name="fieldboard"/>
    <!-- A low weight, so that a program that claims every RON file keeps those that are not projects. -->
    <glob pattern="*.ron" weight="40"/>
    <magic priority="60">
      <match type="string" offset="0:8" value="version:">
        <match type="string" offset="0:64" value="board:"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
