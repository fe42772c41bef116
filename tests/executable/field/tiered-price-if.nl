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
6
o35
o23
v0
n30
o2
n2.2
v0
o0
o2
n5
o0
v0
n-30
n66
o2
n0.005
o5
v0
n2
o35
o23
v1
n30
o2
n2.4
v1
o0
o2
n6
o0
v1
n-30
n72
o2
n0.005
o5
v1
n2
o35
o23
v2
n30
o2
n2.6
v2
o0
o2
n7
o0
v2
n-30
n78
o2
n0.005
o5
v2
n2
x3
0 10
1 10
2 10
r
4 80
b
0 0 100
0 0 100
0 0 100
k2
1
2
J0 3
0 1
1 1
2 1
G0 3
0 0
1 0
2 0
