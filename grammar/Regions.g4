parser grammar Regions;

region : (items+=regionItem)? ((',' | ';') (items+=regionItem)?)* EOF;

// `p=0.1:0.9` is the expression `p=0.1` with an upper end. A chain such as `0<p<1` is an expression too.
regionItem : condition=expression (':' upper=expression)?;
