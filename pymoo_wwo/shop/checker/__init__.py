"""The checker: what each machine does in a timetable, what that comes to, and if it is valid.

It is the second opinion on the decoders, so it shares no timing or metering code with them. It
reads the shop's parts, and works on the clock from start and end times alone.
"""
