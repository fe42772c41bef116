g3 1 1 0	# problem model
 6 3 1 0 3	# vars, constraints, objectives, ranges, eqns
 3 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 6 0 0	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 6 3	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o0
o5
v0
n2
o5
v3
n2
C1
o0
o5
v1
n2
o5
v4
n2
C2
o0
o5
v2
n2
o5
v5
n2
O0 0
n0
x6
0 0
1 0
2 0
3 2
4 2
5 2
r
4 1
4 1
4 1
b
3
3
3
3
3
3
k5
1
2
3
4
5
J0 2
0 0
3 0
J1 2
1 0
4 0
J2 2
2 0
5 0
G0 3
3 1
4 2
5 3
