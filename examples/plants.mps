NAME          PLANTS
ROWS
 N  COST
 L  LEEDS
 L  YORK
 G  HULL
COLUMNS
    ROAD      COST                 5   LEEDS                1
    ROAD      HULL                 1
    RAIL      COST                 3   YORK                 1
    RAIL      HULL                 1
RHS
    RHS       LEEDS                9   YORK                 4
    RHS       HULL                 6
ENDATA
