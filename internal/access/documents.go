package access

import (
	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/diag"
)

func (c *comparison) documentExcesses(grant *indexGrant, limit []*indexGrant) (found []excess) {
	gains := query.Gains(grant.documents(), documentsOf(limit), c.budget)
	if len(gains) > 0 && !grant.isFiltered() && c.verb == gain {
		lifted := Reason{verb: lose, What: diag.Words("its document filter"), Gravity: liftsRestriction}
		return []excess{{Reason: lifted}}
	}
	for _, gained := range gains {
		e := excess{Reason: Reason{What: diag.Words("documents")}}
		if len(gained.Where) > 0 {
			e.where = diag.Format(" where %s", gained.Where)
		}
		if gained.TooComplex {
			e.Doubt = complexQuery
		} else if !gained.Certain {
			e.Doubt = otherQuery
		}
		found = append(found, e)
	}
	return found
}
