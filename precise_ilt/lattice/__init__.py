"""The paper's objects on an infinite lattice, t = a, 2a, …"""
