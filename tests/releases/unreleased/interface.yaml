# Written by releases.pin.
{}
