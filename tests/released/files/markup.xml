<p title="Rome banana">Rome banana</p>
