package simulator

import (
	"fmt"
	"mime"
	"net/http"
	"strconv"
)

const twoAPIVersions = "The request includes both the [Elastic-Api-Version] header and a [compatible-with] parameter"

const vendorJSON = "application/vnd.elasticsearch+json"

func (d *dialect) checkMediaTypes(request Request) error {
	contentType, contentVersion := parseMediaType(request.Header.Get("Content-Type"))
	_, acceptVersion := parseMediaType(request.Header.Get("Accept"))
	hasBody := len(request.Body) > 0

	if hasBody && contentType != "application/json" && contentType != vendorJSON {
		message := "Content-Type header is missing"
		if header := request.Header.Get("Content-Type"); header != "" {
			message = fmt.Sprintf("Content-Type header [%s] is not supported", header)
		}
		return &routingError{Message: message, Status: http.StatusNotAcceptable}
	}
	versionsDiffer := hasBody && contentVersion != acceptVersion
	if !d.isCompatibleWith(acceptVersion) || versionsDiffer {
		return badRequest("media_type_header_exception", "Invalid media-type value on headers [Accept, Content-Type]")
	}
	if d.serverless && acceptVersion != "" && request.Header.Get("Elastic-Api-Version") != "" {
		return illegalArgument(twoAPIVersions)
	}
	return nil
}

// isCompatibleWith takes this major version, the one before, and none at all.
func (d *dialect) isCompatibleWith(major string) bool {
	return major == "" || major == strconv.Itoa(d.version.major) || major == strconv.Itoa(d.version.major-1)
}

// parseMediaType returns empty strings for a missing or malformed header.
func parseMediaType(header string) (mediaType, compatibleWith string) {
	mediaType, parameters, err := mime.ParseMediaType(header)
	if err != nil {
		return "", ""
	}
	return mediaType, parameters["compatible-with"]
}
