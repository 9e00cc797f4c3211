"""What text from the web has and treebanks lack: `markup` and `emoji`."""
