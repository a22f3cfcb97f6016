"""A plane-stress finite element model of the member, in which each layer has its own width.

It shares no bond equation with the fast solver. Heights run from the bonded face into the steel.
"""
