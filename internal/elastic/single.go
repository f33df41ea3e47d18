package elastic

import (
	"context"
	"errors"
	"net/http"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/hashicorp/terraform-plugin-log/tflog"
	"golang.org/x/sync/errgroup"
)

// oneByOne writes roles a few at a time. After a fault that is not one role's own,
// it gives up on the rest: each would wait out its retries to meet the same fault.
func (c *Client) oneByOne(ctx context.Context, names []string, write func(name string) error) RoleErrors {
	const logEvery = 100
	roleErrors := RoleErrors{}
	var mutex sync.Mutex
	group, outage := errgroup.WithContext(ctx)
	group.SetLimit(parallelRequests)
	for i, name := range names {
		group.Go(func() error {
			err := context.Cause(outage)
			if err == nil {
				err = write(name)
			}
			if done := i + 1; done%logEvery == 0 || done == len(names) {
				tflog.Info(ctx, "Sent roles one by one", map[string]any{"done": done, "of": len(names)})
			}
			if err == nil {
				return nil
			}
			mutex.Lock()
			defer mutex.Unlock()
			roleErrors[name] = err
			if isRolesOwnFault(err) {
				return nil
			}
			return err
		})
	}
	_ = group.Wait() // every error is in roleErrors
	return roleErrors
}

func isRolesOwnFault(err error) bool {
	serverErr, ok := errors.AsType[*ServerError](err)
	if !ok {
		return isTooLarge(err) || errors.Is(err, errNothingToDelete)
	}
	_, isBlocked := blockIn(err)
	return !isBlocked && serverErr.Status != http.StatusUnauthorized && !isTemporary(serverErr.Status)
}

func (c *Client) putOne(ctx context.Context, name, body string, refresh Refresh) error {
	type putAnswer struct {
		Role struct {
			Created *bool `json:"created"`
		} `json:"role"`
	}
	result, reply, err := call[putAnswer](ctx, c, http.MethodPut, rolePath(name)+refresh.query(name), []byte(body))
	if err == nil && result.Role.Created == nil {
		return c.unexpected(reply)
	}
	return err
}

func (c *Client) deleteOne(ctx context.Context, name string, refresh Refresh) error {
	reply, err := c.send(ctx, http.MethodDelete, rolePath(name)+refresh.query(name), nil)
	if err != nil {
		return err
	}
	var result struct {
		Found *bool `json:"found"` // false comes with a 404
	}
	if json.Unmarshal(reply.body, &result) != nil || result.Found == nil {
		return c.refusal(reply)
	}
	if !*result.Found {
		return errNothingToDelete
	}
	return nil
}
