package access

// NewUncheckedQuestion also takes a body that NewQuestion would refuse.
var NewUncheckedQuestion = newQuestion
