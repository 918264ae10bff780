"""The movement of the provision between two dates. docs/movement.md describes its parts."""
