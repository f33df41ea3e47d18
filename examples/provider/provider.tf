terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

# The credentials come from the environment: ELASTICSEARCH_API_KEY,
# or ELASTICSEARCH_USERNAME and ELASTICSEARCH_PASSWORD.
provider "esroles" {
  endpoints = ["https://es1.example.com:9200", "https://es2.example.com:9200"]
  ca_file   = "${path.module}/http_ca.crt"
}
