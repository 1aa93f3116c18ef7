% Life on a torus, as CD++ models usually write it. The build script makes soup.map.
[top]
components : life

[life]
type : cell
dim : (256,256)
delay : transport
border : wrapped
neighbors : (-1,-1) (-1,0) (-1,1) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1)
initialValue : 0
initialMapValue : soup.map
localTransition : conway

[conway]
rule : 1 1000 { (0,0) = 1 and (trueCount = 3 or trueCount = 4) }
rule : 1 1000 { (0,0) = 0 and trueCount = 3 }
rule : 0 1000 { t }
