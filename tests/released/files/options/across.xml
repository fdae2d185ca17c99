<text><ACROSS>Rome. Cities</ACROSS></text>
