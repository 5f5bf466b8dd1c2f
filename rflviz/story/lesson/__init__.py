"""Start here and the Lesson: steps of the examples' own stories, in the order of one argument."""
