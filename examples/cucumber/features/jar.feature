Feature: A jar of sweets
  Scenario Outline: Taking some
    Given a jar of <start> sweets
    When I take <taken>
    Then <left> are left

    Examples:
      | start | taken | left |
      | 9     | 4     | 5    |
      | 3     | 3     | 0    |

  Scenario: Sharing them among nobody
    Given a jar of 9 sweets
    When I share them among 0 children
    Then 9 are left
