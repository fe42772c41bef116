g3 1 1 0	# problem model
 3 1 1 0 1	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 3 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 3 3	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
n0
O0 0
o54
3
o2
v0
o43
o3
v0
o0
v0
n1
o2
v1
o43
o3
v1
o0
v1
n1
o2
v2
o43
o3
v2
o0
v2
n1
x3
0 1
1 0
2 0
r
4 1
b
2 0
2 0
2 0
k2
1
2
J0 3
0 1
1 1
2 1
G0 3
0 0
1 1
2 20
