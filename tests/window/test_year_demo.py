def test_the_menu_opens_the_demo_of_a_year(planner):
    planner.menu("Open the demo of a year")
    assert len(planner.project.names_of("block")) == 130
