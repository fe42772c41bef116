g3 1 1 0	# problem model
 2 1 1 0 1	# vars, constraints, objectives, ranges, eqns
 1 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 1 1 1	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0	# discrete variables: binary, integer, nonlinear (b,c,o)
 2 2	# nonzeros in Jacobian, gradients
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o16
o35
o21
o28
v0
n-0.05
o23
v0
n0.05
o2
n80000
v0
n4000
O0 0
o2
n10000
o5
v0
n2
x1
0 0.01
r
4 0
b
0 0 0.3
3
k1
1
J0 2
0 0
1 1
G0 2
0 0
1 -1
