g3 1 1 0	# problem model
 3 2 1 1 1	# vars, constraints, objectives, ranges, eqns
 2 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 5 1	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o16
o2
o2
n6.283185307179586
v0
o0
v0
v1
C1
o2
o2
n3.141592653589793
o5
v0
n2
v1
O0 0
n0
r
4 0
0 0.000355 1000000000
b
0 0 1000000000
0 0 1000000000
0 -1000000000 1000000000
k2
2
4
J0 3
0 0
1 0
2 1
J1 2
0 0
1 0
G0 1
2 1
