"""The compiled simulator.

It imports nothing from the rest of btft and sees only a `Job` of plain numbers. A result therefore
depends on the job and on this folder's source alone, and those two are the cache's key.
"""
