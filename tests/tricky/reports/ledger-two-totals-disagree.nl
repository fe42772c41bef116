g3 1 1 0	# problem model
 2 2 1 0 2	# vars, constraints, objectives, ranges, eqns
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 2 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
n0
C1
n0
O0 0
o0
o5
o0
v0
n-1200000000
n2
o5
o0
v1
n-800000000
n2
x2
0 1000000000
1 1000000000
r
4 2000000000
4 2000000010
b
2 0
2 0
k1
2
J0 2
0 1
1 1
J1 2
0 1
1 1
G0 2
0 0
1 0
