Feature: Till
  Scenario: adds
    When I add cofee to 1
  Scenario: compares
    Then the price is 1
  Scenario: adds again
    When I add cofee to 2
  Scenario: is pending
    When I wait
