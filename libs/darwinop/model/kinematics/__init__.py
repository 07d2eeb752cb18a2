"""Link poses, inverse kinematics and workspaces."""
