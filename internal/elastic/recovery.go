package elastic

// TrustedAnEmptyAnswer reports whether the client has had to believe that roles are missing, because
// the server offers no way to confirm it: it is Serverless, or the call is not open to us.
func (c *Client) TrustedAnEmptyAnswer() bool { return c.trustedAnEmptyAnswer.Load() }
