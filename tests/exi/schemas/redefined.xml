<r><left exact="true" unit="V">230</left><right/><third>-3</third></r>
