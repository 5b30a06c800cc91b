const tips = [
  [
    'Ride the tram before breakfast',
    'Lisbon',
    '#f59f00',
    'transport,morning',
    'The old trams are <strong>empty before eight</strong>.',
  ],
  ['Carry coins for the temples', 'Kyoto', '#e03131', 'money,sights', 'Small shrines take <em>no cards</em>.'],
  ['Book the ferry a day ahead', 'Helsinki', '#1c7ed6', 'transport', 'Summer crossings sell out.'],
  ['Rest on the first day', 'Quito', '#2f9e44', 'health', 'The air is thin, so leave the hills for later.'],
  [
    'Eat where the queue is',
    'Hanoi',
    '#9c36b5',
    'food,morning',
    'A stall that cooks <strong>one dish</strong> cooks it well.',
  ],
  ['Pack for four seasons', 'Melbourne', '#0c8599', 'weather', 'They may all come in one afternoon.'],
];

/** Rows of values for a statement that finds each tip's city by its name. */
export const tipRows = tips.map(([title, city, color, tags, text], index) => ({
  title,
  city,
  color,
  tags,
  text: `<p>${text}</p>`,
  ordering: index + 1,
}));

export const insertTip = `
INSERT INTO travel_tips (title, travel_country_id, travel_city_id, color, tags, text_html, ordering)
SELECT :title, travel_country_id, travel_city_id, :color, :tags, :text, :ordering
FROM travel_cities WHERE name = :city ORDER BY population DESC LIMIT 1`;
