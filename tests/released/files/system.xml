<text><PER>Romans</PER> in <LOC>Rome</LOC></text>
