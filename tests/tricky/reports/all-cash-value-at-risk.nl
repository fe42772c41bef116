g3 1 1 0	# problem model
 4 1 1 0 1	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 3 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 4	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
n0
O0 0
o2
n1.65
o39
o54
9
o2
o2
n0.01
v0
v0
o2
o2
n0.006
v0
v1
o2
o2
n0.0026999999999999997
v0
v2
o2
o2
n0.006
v1
v0
o2
o2
n0.04
v1
v1
o2
o2
n0.018
v1
v2
o2
o2
n0.0026999999999999997
v2
v0
o2
o2
n0.018
v2
v1
o2
o2
n0.09
v2
v2
x4
0 0.25
1 0.25
2 0.25
3 0.25
r
4 1
b
3
3
3
3
k3
1
2
3
J0 4
0 1
1 1
2 1
3 1
G0 4
0 -0.05
1 -0.07
2 -0.09
3 -0.02
