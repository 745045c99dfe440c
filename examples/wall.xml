<?xml version="1.0"?>
<!-- A VisibleSim world of Catoms2D modules: a low wall piles itself up. -->
<world gridSize="12,1,5">
  <blockList color="100,100,100">
    <blocksLine plane="0" values="111111"/>
    <blocksLine plane="1" values="0111"/>
    <block position="4,0,1"/>
  </blockList>
  <targetList>
    <target format="grid">
      <cell position="5,0,0"/> <cell position="6,0,0"/> <cell position="7,0,0"/> <cell position="8,0,0"/>
      <cell position="5,0,1"/> <cell position="6,0,1"/> <cell position="7,0,1"/>
      <cell position="6,0,2"/> <cell position="7,0,2"/>
      <cell position="6,0,3"/>
    </target>
  </targetList>
</world>
