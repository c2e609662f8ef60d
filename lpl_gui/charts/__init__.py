"""Maps and charts in matplotlib, shared by the window and the reports."""
