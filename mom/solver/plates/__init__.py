"""The current on flat faces, and its part of the moment equations. Equations (F.n) are those of docs/surfaces.md."""
