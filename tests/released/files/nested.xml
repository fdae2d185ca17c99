<text><PP>in <LOC>Rome</LOC></PP></text>
