<feed xmlns="http://www.w3.org/2005/Atom">
  <title type='text'>News from the trams</title>
  <!-- The first of the year. -->
  <entry>
    <updated>2026-01-05T06:00:00Z</updated>
    <link href="https://trams.example/zürich"/>
    <summary>There is a new timetable, and we hope that you will like it.</summary>
  </entry>
</feed>
