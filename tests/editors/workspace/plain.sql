select count(*) from cities c join routes r on r.origin = c.code join hubs h on h.code = r.destination;
