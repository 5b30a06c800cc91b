export type Theme = [title: string, summary: string, children?: Theme[]];

export const themes: Theme[] = [
  [
    'Culture',
    'What people have made and kept',
    [
      [
        'Architecture',
        'Buildings worth the detour',
        [
          ['Art Nouveau', 'Curves, tiles and ironwork'],
          ['Modernism', 'Concrete, glass and light'],
        ],
      ],
      ['Museums', 'For long or rainy days'],
      ['Festivals', 'Trips planned around a date'],
    ],
  ],
  [
    'Food and drink',
    'Eating as the reason to go',
    [
      ['Markets', 'Best before noon'],
      ['Street food', 'No table needed'],
      ['Vineyards', 'Tastings within a day trip'],
    ],
  ],
  [
    'Outdoors',
    'Beyond the last tram stop',
    [
      [
        'Mountains',
        'High ground in any season',
        [
          ['Hiking', 'Marked trails and huts'],
          ['Skiing', 'Slopes near a city'],
        ],
      ],
      ['Coast', 'Beaches, cliffs and harbours'],
      ['Cycling', 'Routes away from traffic'],
    ],
  ],
  [
    'Rest',
    'Going far to do little',
    [
      ['Hot springs', 'Baths and spa towns'],
      ['Night trains', 'Sleeping on the way'],
    ],
  ],
];
