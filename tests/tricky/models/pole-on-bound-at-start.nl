g3 1 1 0	# problem model
 2 3 1 0 0	# vars, constraints, objectives, ranges, eqns
 3 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 6 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o16
o3
n1
o0
v0
n0.1
C1
o16
o5
v1
n-2
C2
o3
n4
o54
3
v0
v1
n0.1
O0 0
n0
x2
0 0
1 0
r
2 -0.5
2 -0.5
2 1
b
2 0
2 0
k1
3
J0 2
0 0
1 1
J1 2
0 1
1 0
J2 2
0 0
1 0
G0 2
0 1
1 1
