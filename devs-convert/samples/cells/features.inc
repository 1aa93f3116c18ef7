Text outside a macro is ignored.

#BeginMacro(Moore)
(-1,-1) (-1,0) (-1,1)
(0,-1)  (0,0)  (0,1) % The cell itself.
(1,-1)  (1,0)  (1,1)
#EndMacro

#BeginMacro(step)
100
#EndMacro

#BeginMacro(Alive)
(0,0) = 1
#EndMacro

#BeginMacro(Survives)
#macro(Alive) and (trueCount = 3 or trueCount = 4)
#EndMacro
