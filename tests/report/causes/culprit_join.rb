["é", "ok", "\xFF".b].join
