"""Many questions at once: joins a reader, the planner, threads or a cluster, and a writer."""
