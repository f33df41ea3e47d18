# For a recertification: terraform apply && terraform output -raw csv > salaries.csv
locals {
  columns = [
    "kind", "holder", "role", "privilege", "on", "through",
    "filtered", "fields_limited", "certain", "created", "expires", "text",
  ]

  rows = [for way in data.esroles_access.salaries.ways : [
    for column in local.columns : way[column] == null ? "" : tostring(way[column])
  ] if way.kind != "role"]

  # A spreadsheet runs a cell that starts like this as a formula, even in quotes. An apostrophe keeps it text.
  formula_start = "/^[=+@\\t\\r\\n-]/"

  lines = [for row in local.rows : join(",", [
    for cell in row : format("\"%s\"", replace(replace(cell, local.formula_start, "'$0"), "\"", "\"\""))
  ])]
}

output "csv" {
  value = "${join(",", local.columns)}\r\n${join("\r\n", local.lines)}\r\n"
}
