<r>
  <a>1</a><a>2</a><b>true</b><a>3</a><b>false</b><a>4</a><b>true</b><a>5</a><a>6</a><b>true</b>
  <c/><c/>
  <r><a>1</a><b>true</b><a>1</a><b>true</b><a>1</a><b>true</b><c/><c/><c/><c/><c/><c/><d/><d/><e><f/><f/></e></r>
  <c/><d>x</d><d>x</d><d>y</d><e><f/><f/><f/><f/></e>
</r>
