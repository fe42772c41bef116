g3 1 1 0	# problem model
 2 3 1 0 3	# vars, constraints, objectives, ranges, eqns
 3 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 2 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 6 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o0
o5
v0
n2
o5
v1
n2
C1
o0
o5
o0
v0
n-6
n2
o5
v1
n2
C2
o0
o5
o0
v0
n-3
n2
o5
o0
v1
n-10
n2
O0 0
n0
x2
0 1
1 1
r
4 25
4 25
4 25
b
3
3
k1
3
J0 2
0 0
1 0
J1 2
0 0
1 0
J2 2
0 0
1 0
G0 2
0 1
1 1
