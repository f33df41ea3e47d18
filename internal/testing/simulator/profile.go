package simulator

// Profile chooses the kind of Elasticsearch to imitate. The zero value is a
// self-managed 9.5.3 with security on and an enterprise licence.
type Profile struct {
	// Version is one of 8.14, 8.15, 8.19 and 9.5, with any patch number.
	Version string
	// Serverless imitates Elastic Cloud Serverless, where Version is reported
	// but decides nothing.
	Serverless bool
	// BulkReplaces makes a bulk put replace each role instead of merging into
	// it, as a later release might. An unchanged role is still a noop.
	BulkReplaces bool
	// ServiceAccountCategory adds service_account to the categories of global,
	// as a later release might.
	ServiceAccountCategory bool
	// Licence is the licence to start with. See [Server.SetLicence].
	Licence Licence
	// SecurityOff lets everyone in and removes the security APIs.
	SecurityOff bool
}

const defaultVersion = "9.5.3"

// Profiles names the clusters that a client is most likely to treat apart.
var Profiles = map[string]Profile{
	"8.14":         {Version: "8.14.3"},
	"8.15":         {Version: "8.15.0"},
	"8.19":         {Version: "8.19.21"},
	"9.5":          {Version: defaultVersion},
	"9.5-replace":  {BulkReplaces: true},
	"serverless":   {Version: "9.6.0", Serverless: true},
	"basic":        {Licence: Basic},
	"lapsed":       {Licence: Lapsed},
	"security-off": {SecurityOff: true},
}
