g3 1 1 0	# problem unknown
 4 3 1 0 0 	# vars, constraints, objectives, ranges, eqns
 2 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 4 4 4 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 9 4 	# nonzeros in Jacobian, obj. gradient
 0 0	# max name lengths: constraints, variables
 4 0 0 1 1	# common exprs: b,c,o,c1,o1
S4 1 scaling_factor
1 2
S5 1 scaling_factor
0 2
S6 1 scaling_factor
0 2
V4 0 0
o2
o41
v0
v1
V5 1 0
2 2
v4
V6 0 0
o5
v5
n2
V7 1 0
3 1
v6
V8 0 1
o2
o44
v1
v3
C0
o0
o2
v7
v8
o5
v8
n2
C1
o0
v4
o35
o23
v0
n1
o5
v1
n2
v1
C2
n0
V9 0 4
o2
v0
v3
O0 0
o54
3
o2
v5
v7
o5
v9
n2
v9
d1
0 1
x4
0 0.5
1 0.5
2 0.5
3 0.5
r
2 1
1 4
1 2
b
0 0 3
0 0 3
0 0 3
0 0 3
k3
3
6
8
J0 4
0 0
1 0
2 0
3 0
J1 3
0 0
1 0
2 2
J2 2
0 1
1 1
G0 4
0 0
1 0
2 0
3 0
