# ruff: noqa: E501
"""A made-up plant that uses every table, and text that a spreadsheet would take for a formula."""

PLANT = {
    "sites": "name,time_zone,working_days,lead_days\nMühle Süd,Europe/Berlin,mon tue,20\nQuarry,America/Chicago,,\n",
    "shutdowns": "site,start,end,name\nQuarry,2026-07-13,2026-07-24,@Summer\n",
    "bearings": """designation,manufacturer,kind,C_kN,C0_kN,Cu_kN,bore_mm,outer_mm,width_mm,f0,e,Y,checked
6309,SKF,deep_groove_ball,55.3,31.5,1.34,45,100,25,13,,,yes
30206,SKF,tapered_roller,1050.5,44,4.8,30,62,17.25,,0.37,1.6,no
""",
    "lubricants": "name,kind,viscosity_40,viscosity_100,ep\nTotal,grease,100.5,11.2,yes\nGear oil,oil,1500,,no\n",
    "duty_cycles": """duty_cycle,step,share_percent,rpm,position,radial_kN,axial_kN,equivalent_kN,temperature_C
Normal,Full,62.5,1480,Drive end,4.125,1.5,,65
Normal,Full,62.5,1480,,2.5,,,-5.5
Normal,Idle,37.5,900,,,,1.25,
Light,Running,100,1200.5,,1.5,,,40
Not known yet,,,,,,,,
""",
    "equipment": """tag,name,site,parent,criticality,hours_per_day,duty_cycle,meter_rollover,hours_from,retired
M-101,"=HYPERLINK(""x""); motor",Mühle Süd,P-101,high,16.5,Normal,10000,,
P-101,Kühlwasserpumpe,Mühle Süd,,low,,Normal,,M-101,
#2 fan,+1 fan,Quarry,,,8,Not known yet,,,2026-05-20
""",
    "duty_changes": "equipment,duty_cycle,from\nM-101,Light,2026-03-15\nP-101,Light,2026-04-25\n",
    "installations": """equipment,position,bearing,installed,removed,reason,failure_mode,prior_percent,lubricant,cleanliness,clearance,max_age_months
M-101,Drive end,6309,2024-01-15,2025-06-20,failed,wear,12.5,Total,typical,C3,
M-101,Drive end,6309,2025-06-20,,,,,Total,typical,,60
#2 fan,Fan end,30206,2025-11-23,,,,,Gear oil,,,
""",
    "readings": """equipment,time,hours,event,old_hours
M-101,2026-03-13,9998.5,,
M-101,2026-03-14,12.25,rollover,
M-101,2026-04-15,20.5,new_meter,310.5
M-101,2026-04-25,170.4,,
""",
    "runtime": "equipment,date,hours\n#2 fan,2026-03-08,7.5\n#2 fan,2026-03-19,12.25\n",
    "load_models": "equipment,position,speed_ratio,radial_kN,radial_kN_per_unit\nM-101,Drive end,1.5,2.25,0.00005\n",
}
