<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Osculant</name>
  <description>Checks, smooths and blends the joints between edges and between faces. Fills holes, rounds corners and simplifies splines.</description>
  <version>0.1.0</version>
  <date>2026-12-24</date>
  <!-- The Addon Manager's catalogue also wants an email attribute here, and a <url type="repository" branch="...">. -->
  <maintainer>The Osculant authors</maintainer>
  <license file="LICENSE-MIT">MIT</license>
  <license file="LICENSE-APACHE">Apache-2.0</license>
  <icon>Resources/icons/SmoothEdges.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.8</pythonmin>
  <tag>surface</tag>
  <tag>curve</tag>
  <tag>continuity</tag>
  <content>
    <workbench>
      <name>Osculant</name>
      <classname>OsculantWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
