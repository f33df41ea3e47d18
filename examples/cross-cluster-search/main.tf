terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

# This role lives on the cluster that searches. With API key trust between the
# clusters, a user gets what both the role and the cross-cluster API key allow.
resource "esroles_role_set" "search" {
  role "global_log_reader" {
    indices {
      names      = ["logs-*"]
      privileges = ["read"]
    }

    remote_indices {
      clusters   = ["eu", "us-*"]
      names      = ["logs-*"]
      privileges = ["read", "read_cross_cluster", "view_index_metadata"]
    }

    # For ES|QL's ENRICH across clusters.
    remote_cluster {
      clusters   = ["eu", "us-*"]
      privileges = ["monitor_enrich"]
    }
  }
}
