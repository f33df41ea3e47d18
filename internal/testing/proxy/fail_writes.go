package proxy

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
)

// FailRoles makes the storage of the named roles fail, or of every role if none
// is named. Bulk calls report them one by one inside a 200 and process the
// others; single calls fail with the status that fits errorType. Reads are not
// affected.
func FailRoles(errorType, reason string, names ...string) Effect {
	failure := exception{errorType, reason}
	isSpared := func(name string) bool { return len(names) > 0 && !slices.Contains(names, name) }
	return Effect{appliesTo: Request.IsWrite, respond: func(request Request, forward forwarder) response {
		failing := slices.DeleteFunc(request.Roles(), isSpared)
		switch {
		case len(failing) == 0:
			return forward(request.Body)
		case request.IsBulkWrite():
			return failInBulk(request, forward, failing, failure)
		default:
			return failure.response(storageStatus(errorType))
		}
	}}
}

// FailMappings makes the put or delete of the named role mappings fail, or of every one
// if none is named, with the status that fits errorType. Other requests are not affected.
func FailMappings(errorType, reason string, names ...string) Effect {
	effect := Reject(storageStatus(errorType), errorType, reason)
	effect.appliesTo = func(request Request) bool {
		return request.IsMappingWrite() && (len(names) == 0 || slices.Contains(names, request.Mapping()))
	}
	return effect
}

type bulkAnswer struct {
	Created  []string `json:"created,omitempty"`
	Updated  []string `json:"updated,omitempty"`
	Noop     []string `json:"noop,omitempty"`
	Deleted  []string `json:"deleted,omitempty"`
	NotFound []string `json:"not_found,omitempty"`
	Errors   struct {
		Count   int                        `json:"count"`
		Details map[string]json.RawMessage `json:"details"`
	} `json:"errors"`
}

// reservedRole can be neither put nor deleted.
const reservedRole = "superuser"

// failInBulk sends reservedRole in place of the failing roles. So the request is never
// empty, and it is still the server that says whether it has a bulk API.
func failInBulk(request Request, forward forwarder, failing []string, failure exception) response {
	isFailing := func(name string) bool { return slices.Contains(failing, name) }
	body := request.bulkBody()
	if request.Method == http.MethodDelete {
		body.Names = append(slices.DeleteFunc(body.Names, isFailing), reservedRole)
	} else {
		maps.DeleteFunc(body.Roles, func(name string, _ json.RawMessage) bool { return isFailing(name) })
		body.Roles[reservedRole] = json.RawMessage("{}")
	}
	answer := forward(marshal(body))

	var report bulkAnswer
	report.Errors.Details = map[string]json.RawMessage{}
	if answer.status != http.StatusOK || json.Unmarshal(answer.body, &report) != nil {
		return answer
	}
	delete(report.Errors.Details, reservedRole)
	for _, name := range failing {
		report.Errors.Details[name] = marshal(failure)
	}
	report.Errors.Count = len(report.Errors.Details)
	answer.body = marshal(report)
	return answer
}

func storageStatus(errorType string) int {
	switch errorType {
	case "version_conflict_engine_exception":
		return http.StatusConflict
	case "circuit_breaking_exception", "es_rejected_execution_exception":
		return http.StatusTooManyRequests
	case "unavailable_shards_exception", "no_shard_available_action_exception", "master_not_discovered_exception":
		return http.StatusServiceUnavailable
	case "cluster_block_exception", "security_exception":
		return http.StatusForbidden
	case "document_parsing_exception", "mapper_parsing_exception", "illegal_argument_exception",
		"parse_exception", "action_request_validation_exception":
		return http.StatusBadRequest
	default:
		return http.StatusInternalServerError
	}
}
