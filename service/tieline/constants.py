"""The gas constant, the reference state and the range of states that Tieline accepts."""

R = 8.31446261815324
T_REFERENCE = 298.15
P_REFERENCE = 101325.0

T_MIN = 2.0
T_MAX = 3000.0
P_MIN = 1e-10
P_MAX = 1e9
