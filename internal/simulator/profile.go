package simulator

// Profile chooses the kind of Elasticsearch to imitate. The zero value is a
// self-managed 9.5.0 with security on and an enterprise licence.
type Profile struct {
	// Version is "8.14.0" or later. Empty means 9.5.0.
	Version string
	// Serverless imitates Elastic Cloud Serverless, where Version is reported
	// but decides nothing.
	Serverless bool
	// BulkReplaces makes a bulk put replace each role instead of merging into
	// it, as a later release might. An unchanged role is still a noop.
	BulkReplaces bool
	// BulkChecksNames makes a bulk put fail a role whose name a single put
	// would refuse, as a later release might.
	BulkChecksNames bool
	// ServiceAccountCategory adds service_account to the categories of global,
	// as a later release might.
	ServiceAccountCategory bool
	// Licence is the licence to start with. See [Server.SetLicence].
	Licence Licence
	// SecurityOff lets everyone in and removes the security APIs.
	SecurityOff bool
}

// Profiles names the clusters that a client is most likely to treat apart.
var Profiles = map[string]Profile{
	"8.14":         {Version: "8.14.0"},
	"8.15":         {Version: "8.15.0"},
	"9.5":          {Version: "9.5.0"},
	"9.5-replace":  {Version: "9.5.0", BulkReplaces: true},
	"serverless":   {Version: "9.6.0", Serverless: true},
	"basic":        {Licence: Basic},
	"lapsed":       {Licence: Lapsed},
	"security-off": {SecurityOff: true},
}
